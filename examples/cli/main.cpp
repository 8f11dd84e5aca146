#include "commands.hpp"
#include "console.hpp"
#include "system.hpp"
#include "unicode.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace {

constexpr const char* overview_examples = R"(Examples:
  dialex eval -d advantage 'UPPER(LEFT(NAME,3)) = "SMI"' --var NAME=Smith
  dialex query -d advantage customer.dbf --where 'BALANCE > 100' --count
  dialex query -d micromine assay.csv --where '0.5 <= [AU] < 5' --columns HOLE,AU
  dialex query -d mvbasic orders.csv --add TOTAL 'OCONV(QTY * PRICE, "MD2,")'
  dialex query -d mvbasic ORDERS --dict D_ORDERS --file PARTS=PARTS --columns @ID,TOTAL
  dialex schema customer.dbf
  dialex explain -d mvbasic 'A * B / C'

`dialex COMMAND --help` lists a command's options.
Exit status: 0 done, 1 a fault in the expression or the data, 2 a wrong call.)";

constexpr const char* quoting_in_cmd = R"(
In cmd, use double quotes, and double those within: --where "NAME = ""Smith""")";

constexpr const char* eval_examples = R"(Examples:
  dialex eval -d advantage 'DTOS(HIRED + 30)' --var HIRED=2024-01-31
  dialex eval -d micromine '#[RL] + "m"' --var RL=350
  dialex eval -d mvbasic 'A<2> = "x"; A' --var 'A=1^2^3' --marks '^]\')";

constexpr const char* query_examples = R"(Examples:
  dialex query -d advantage stock.dbf --where '"oak" $ LOWER(NAME)' --format table
  dialex query -d advantage sales.csv --type ZIP=text --date-order dmy --where 'YEAR(SOLD) = 2024'
  zcat assay.csv.gz | dialex query -d micromine - --add METAL '[AU] * ([TO] - [FROM])')";

constexpr const char* batch_examples = R"(Example:
  echo '{"id":1,"dialect":"advantage","vars":{"A":6},"expr":"A * 7"}' | dialex batch
  {"id":1,"value":42})";

/// Every option that takes text, through one instantiation of CLI11's templates.
CLI::Option* add_text(CLI::App& command, const char* name, std::optional<std::string>& into,
                      const char* label, const char* help) {
    const auto store = [&into](const std::string& text) { into = text; };
    return command.add_option_function<std::string>(name, store, help)->type_name(label);
}

CLI::Option* add_list(CLI::App& command, const char* name, std::vector<std::string>& into,
                      const char* label, const char* help) {
    return command.add_option(name, into, help)->type_name(label)->allow_extra_args(false);
}

template <class Integer>
CLI::Option* add_integer(CLI::App& command, const char* name, std::optional<Integer>& into,
                         int most, const char* help) {
    const auto store = [&into](const int& number) { into = static_cast<Integer>(number); };
    return command.add_option_function<int>(name, store, help)
        ->type_name("N")
        ->check(CLI::Range(0, most).description(""));
}

CLI::Validator one_of(const std::vector<std::string>& choices) {
    return CLI::IsMember(choices).description("");
}

void add_dialect_options(CLI::App& command, cli::dialect_settings& into) {
    command.add_option("-d,--dialect", into.name, "advantage, micromine or mvbasic")
        ->type_name("DIALECT")
        ->required();
    command.option_defaults()->group("Advantage");
    command.add_flag("--exact", into.exact, "= compares whole texts, not prefixes");
    add_text(command, "--alias", into.alias, "NAME", "The table's name, as in NAME->FIELD");
    add_text(command, "--table", into.table, "dbf|adt", "Whose rules for NULL and ; apply");
    add_text(command, "--date-format", into.date_format, "FORMAT", "Default MM/DD/CCYY");
    command.option_defaults()->group("MVBasic");
    add_text(command, "--emulation", into.emulation, "NAME", "CACHE (default), D3, UNIVERSE, ...");
    add_list(command, "--set", into.set, "[-]FLAG", "Turn an $OPTIONS flag on or off");
    add_integer(command, "--precision", into.precision, 128, "The starting PRECISION");
    command.add_flag("--conventional-order", into.conventional_order, "Rank * with /, + with -");
    add_text(command, "--marks", into.marks, "CHARS|raw",
             "What stands for @FM, @VM and @SM in the data, such as '^]\\'");
    command.option_defaults()->group("Options");
}

/// The options that `eval` shares with the commands that read a table.
void add_text_options(CLI::App& command, cli::settings& into) {
    add_text(command, "--encoding", into.table.encoding, "NAME",
             "The data's encoding, such as utf-8, windows-1252 or cp850");
    add_integer(command, "--epoch", into.dialect.epoch, 9900,
                "The first of the 100 years that two digits can mean");
}

CLI::Option* add_table_options(CLI::App& command, cli::settings& into) {
    cli::table_settings& table = into.table;
    add_text_options(command, into);
    add_list(command, "--null", table.null_words, "WORD",
             "A cell that means no value, such as NA or -999");
    command.add_flag("--out-of-range", table.out_of_range, "Read <x as x/2 and >x as 1.01x")
        ->group("Micromine");
    command.add_flag("--items", table.items, "FILE is a MultiValue dump, whatever it looks like");
    command.option_defaults()->group("CSV");
    add_list(command, "--type", table.types, "NAME=TYPE",
             "text, number, logical, date, timestamp or time");
    add_text(command, "--delimiter", table.delimiter, "CHAR|tab", "Between cells");
    add_text(command, "--decimal", table.decimal, ".|,", "The decimal mark")
        ->check(one_of({".", ","}));
    add_text(command, "--date-order", table.date_order, "dmy|mdy|ymd", "How to read 01/02/2024")
        ->check(one_of({"dmy", "mdy", "ymd"}));
    add_integer(command, "--header-line", table.header_line, 1'000'000'000,
                "The line that names the columns; 0 for none");
    add_integer(command, "--data-line", table.data_line, 1'000'000'000,
                "The first line of data, below any units or limits");
    add_text(command, "--quote", table.quote, "STYLE", "double, single, backslash or none")
        ->check(one_of({"double", "single", "backslash", "none"}));
    command.add_flag("--pad-rows", table.pad_rows, "Fill short rows with blank cells");
    command.add_flag("--keep-spaces", table.keep_spaces,
                     "Let expressions see the spaces round unquoted cells");
    command.option_defaults()->group("Options");
    return command
        .add_option("FILE", table.file,
                    "A CSV, DBF, ADT, Micromine, GSLIB or MultiValue file; - is standard input")
        ->type_name("");
}

void add_expression(CLI::App& command, cli::settings& into) {
    add_dialect_options(command, into.dialect);
    command.add_option("EXPR", into.expression, "The expression")->type_name("");
    add_list(command, "--var", into.variables, "NAME=VALUE",
             "A number, true, false, YYYY-MM-DD or text; quotes make it text");
    command.allow_extras();
}

void add_file_option(CLI::App& command, cli::settings& into) {
    add_list(command, "--file", into.files, "NAME=PATH",
             "A file for TRANS; 'DICT NAME=PATH' gives its dictionary")
        ->group("MVBasic");
}

void add_query_options(CLI::App& command, cli::query_settings& into, bool& deleted) {
    add_text(command, "--where", into.where, "EXPR", "Keep the rows for which it is true");
    command.add_option("--add", into.additions, "Add a computed column")
        ->type_name("NAME EXPR")
        ->allow_extra_args(false);
    command.add_flag("--in-order", into.in_order,
                     "Later expressions see a replaced column's new value");
    add_text(command, "--columns", into.columns, "A,B", "Write only these columns");
    command.add_flag("--count", into.count, "Print only the number of rows kept");
    command.add_flag("--deleted", deleted, "Keep a DBF's deleted rows");
    command.add_flag("--skip-errors", into.skip_errors, "Leave out and count the rows that fail");
    command.add_option("--format", into.format, "Default csv")
        ->type_name("csv|jsonl|table")
        ->check(one_of({"csv", "jsonl", "table"}));
    command.add_flag("--spreadsheet", into.spreadsheet, "Write CSV in which no cell is a formula");
    add_integer(command, "--threads", into.threads, 256,
                "For a CSV file; by default one a core, up to 8");
}

/// Goes before an expression such as -height, which CLI11 would take for the option -h. No argument
/// can hold it.
constexpr char expression_mark = '\0';

bool is_negated_expression(const std::string& argument) {
    const std::string text = cli::change_case(argument, false);
    const bool is_long_option =
        text.starts_with("--") &&
        (text.size() == 2 || std::isalpha(static_cast<unsigned char>(text[2])) != 0);
    return text.size() > 1 && text[0] == '-' && !is_long_option && argument != "-h" &&
           argument != "-d" && text != "-dadvantage" && text != "-dmicromine" &&
           text != "-dmvbasic";
}

/// The arguments as CLI11 takes them, last first.
std::vector<std::string> arguments_of(const CLI::App& app, std::vector<std::string> given) {
    if (!given.empty() && (given[0] == "eval" || given[0] == "explain")) {
        const CLI::App& command = *app.get_subcommand(given[0]);
        for (std::size_t i = 1; i < given.size() && given[i] != "--"; ++i) {
            if (is_negated_expression(given[i])) {
                given[i].insert(0, 1, expression_mark);
                break;
            }
            const CLI::Option* const option =
                given[i].starts_with('-') ? command.get_option_no_throw(given[i]) : nullptr;
            i += option != nullptr && option->get_items_expected_min() > 0 ? 1U : 0U;
        }
    }
    std::reverse(given.begin(), given.end());
    return given;
}

void find_expression(const CLI::App& command, cli::settings& into) {
    std::vector<std::string> extras = command.remaining();
    std::erase(extras, "--");
    if (into.table.file.starts_with(expression_mark)) {
        std::swap(into.table.file, into.expression);
    }
    std::erase(into.expression, expression_mark);
    if (!extras.empty()) {
        std::erase(extras.back(), expression_mark);
        cli::wrong_call("'" + extras.back() + "' is not expected; is the expression in quotes?");
    }
    if (command.count("EXPR") == 0) {
        cli::wrong_call("EXPR is required");
    }
}

std::size_t additions_before_where(const CLI::App& command) {
    const std::vector<CLI::Option*>& order = command.parse_order();
    const auto where = std::find(order.begin(), order.end(), command.get_option("--where"));
    // An option is listed once for each of its values.
    return static_cast<std::size_t>(std::count(order.begin(), where, command.get_option("--add"))) /
           2;
}

void check_combinations(const CLI::App& command, const cli::settings& given) {
    const std::string dialect = cli::change_case(given.dialect.name, false);
    for (const CLI::Option* const option : command.get_options()) {
        const std::string owner = cli::change_case(option->get_group(), false);
        if (option->count() > 0 &&
            (owner == "advantage" || owner == "micromine" || owner == "mvbasic") &&
            owner != dialect) {
            cli::wrong_call(option->get_name() + " is an option of -d " + owner);
        }
    }
    if (given.query.spreadsheet && given.query.format != "csv") {
        cli::wrong_call("--spreadsheet writes CSV, so it cannot go with another --format");
    }
}

void run(std::vector<std::string> arguments) {
    cli::settings given;
    CLI::App app("Evaluates Advantage (xBase), Micromine and MVBasic expressions.", "dialex");
    app.footer(std::string(overview_examples) + (cli::system::is_windows ? quoting_in_cmd : ""));
    app.require_subcommand(0, 1);
    // On Windows it would take a path such as /d for an option.
    app.allow_windows_style_options(false);
    app.set_version_flag("--version", "dialex " DIALEX_TOOL_VERSION);
    app.get_formatter()->column_width(32);

    CLI::App& eval = *app.add_subcommand("eval", "Print an expression's value");
    add_expression(*eval.footer(eval_examples), given);
    add_text_options(eval, given);
    add_file_option(eval, given);

    CLI::App& query = *app.add_subcommand("query", "Filter a table, and add columns");
    add_dialect_options(*query.footer(query_examples), given.dialect);
    add_query_options(query, given.query, given.table.deleted);
    add_table_options(query, given)->required();
    add_text(query, "--dict", given.dictionary, "PATH", "A dictionary, whose items are columns")
        ->group("MVBasic");
    add_file_option(query, given);

    CLI::App& schema = *app.add_subcommand("schema", "Show a file's columns, types and encoding");
    given.dialect.name = "advantage";
    schema.add_option("-d,--dialect", given.dialect.name, "Default advantage")
        ->type_name("DIALECT");
    add_table_options(*schema.footer("Example:\n  dialex schema customer.dbf"), given)->required();

    CLI::App& explain =
        *app.add_subcommand("explain", "Show an expression's grouping, type and fields");
    add_expression(explain, given);
    add_table_options(explain, given);
    explain.footer("Example:\n  dialex explain -d advantage 'NOT QTY > 0 OR PAID' orders.dbf");

    app.add_subcommand("batch", "Answer JSON requests, a line each")->footer(batch_examples);

    try {
        app.parse(arguments_of(app, std::move(arguments)));
    } catch (const CLI::CallForVersion& version) {
        return cli::print(std::string(version.what()) + '\n');
    } catch (const CLI::Success&) {
        return cli::print(app.help());
    } catch (const CLI::ParseError& fault) {
        cli::wrong_call(fault.what());
    }
    if (app.get_subcommands().empty()) {
        cli::wrong_call("name a command: eval, query, schema, explain or batch");
    }
    check_combinations(*app.get_subcommands().front(), given);
    if (eval.parsed()) {
        find_expression(eval, given);
        cli::run_eval(given);
    } else if (explain.parsed()) {
        find_expression(explain, given);
        cli::run_explain(given);
    } else if (query.parsed()) {
        given.query.additions_before_where = additions_before_where(query);
        given.table.has_fields = given.dictionary.has_value();
        cli::run_query(given);
    } else if (schema.parsed()) {
        cli::run_schema(given);
    } else {
        cli::run_batch();
    }
}

} // namespace

int main(int argc, char** argv) {
    return cli::exit_status_of([&] { run(cli::system::start(argc, argv)); });
}
