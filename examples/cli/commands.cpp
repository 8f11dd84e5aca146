#include "commands.hpp"

#include "binding.hpp"
#include "console.hpp"
#include "language.hpp"
#include "notices.hpp"
#include "other_files.hpp"
#include "query.hpp"
#include "writer.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cli {
namespace {

std::string all_typed(const settings& given) {
    std::string typed = given.expression;
    for (const std::string& variable : given.variables) {
        typed += variable;
    }
    return typed;
}

/// With no table, Advantage and MVBasic run on Latin-1, as in `batch`, if that has every character
/// typed. Then a letter is a byte, and U+00FD is a value mark. But a --file may hold any letter.
charset encoding_without_table(const settings& given) {
    if (dialect_named(given.dialect.name) == dialect::micromine || given.dialect.marks) {
        return charset::utf8();
    }
    if (given.table.encoding) {
        return encoding_option(*given.table.encoding);
    }
    const std::string typed = all_typed(given);
    if (!given.files.empty() && is_ascii(typed)) {
        return charset::utf8();
    }
    std::string ignored;
    return charset::latin1().from_utf8(typed, ignored).empty() ? charset::latin1()
                                                               : charset::utf8();
}

/// The value of a --var, typed by its looks. Quotes make it text.
dialex::value typed_value(const language& words, std::string_view text) {
    if (words.is(dialect::mvbasic)) {
        return words.marks().to_marks(words.to_native(text));
    }
    if (text.size() >= 2 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0]) {
        return words.to_native(text.substr(1, text.size() - 2));
    }
    if (const auto number = table::parse_number(text); number && text.find(',') == text.npos) {
        return *number;
    }
    const std::string word = change_case(text, false);
    if (word == "true" || word == "false" || word == ".t." || word == ".f.") {
        return word == "true" || word == ".t.";
    }
    const auto moment = table::parse_timestamp(text);
    if (moment && words.is(dialect::advantage) && text.size() >= 10 && text[4] == '-') {
        return text.size() == 10 ? dialex::value(moment->date) : dialex::value(*moment);
    }
    return words.to_native(text);
}

/// The dialect and the --var values of a command that has no table.
struct scope {
    language words;
    dialex::schema fields;
    std::vector<dialex::value> values;

    explicit scope(const settings& given) : words(given.dialect, encoding_without_table(given)) {
        words.know_all_letters(!words.has_letter_of_a_mark(all_typed(given)));
        // Expressions find the first field of a name, and the last --var should win.
        for (auto each = given.variables.rbegin(); each != given.variables.rend(); ++each) {
            const std::size_t sign = each->find('=');
            if (sign == 0 || sign == each->npos) {
                wrong_call("--var takes NAME=VALUE, not '" + *each + "'");
            }
            values.push_back(typed_value(words, std::string_view(*each).substr(sign + 1)));
            fields.add(words.to_native(each->substr(0, sign)), values.back().type());
        }
    }

    /// Takes each name that is not known for a field of any type.
    program compile_with_free_names(const std::string& source) {
        constexpr std::size_t most_fields = 1000;
        for (std::string last;;) {
            try {
                return words.compile(fields, source);
            } catch (const dialex::error& fault) {
                if (fault.kind() != dialex::error_kind::unknown_name ||
                    fields.fields().size() > most_fields || words.name_at(fault, source) == last) {
                    throw;
                }
                last = words.name_at(fault, source);
                const std::size_t alias_end =
                    words.is(dialect::advantage) ? last.find_last_of(".> ") : last.npos;
                fields.add(last.substr(alias_end + 1), data_type::any);
            }
        }
    }
};

void print_pair(const std::string& label, const std::string& text) {
    constexpr std::size_t label_width = 11;
    print(label + ':' + std::string(label_width - label.size(), ' ') + printable(text) + '\n');
}

void explain(const language& words, const program& compiled) {
    std::string fields;
    for (const std::string& name : compiled.fields()) {
        fields += (fields.empty() ? "" : ", ") + words.to_utf8(name);
    }
    print_pair("grouping", words.to_utf8(compiled.to_string()));
    print_pair("type", std::string(name_of(compiled.result_type())));
    print_pair("fields", fields.empty() ? "(none)" : fields);
}

} // namespace

void run_eval(const settings& given) {
    scope known(given);
    const other_files files(given, known.words);
    notice_log notices(known.words);
    known.words.connect(files, notices);
    try {
        const dialex::value result = known.words.evaluate(
            given.expression, known.fields, known.values,
            [&](const dialex::warning& doubt) { known.words.report(doubt, given.expression); });
        notices.report("");
        const char* const null = known.words.is(dialect::micromine) ? "NIL" : "NULL";
        const std::string text = result.is_null()               ? null
                                 : known.words.marks().is_raw() ? result.get<std::string>()
                                                                : known.words.text_of(result);
        print((is_terminal(stream::output) ? printable(text) : text) + '\n');
    } catch (const dialex::error& fault) {
        notices.report("");
        throw known.words.describe(fault, given.expression);
    }
}

void run_explain(const settings& given) {
    if (!given.table.file.empty()) {
        bound_table table(given);
        program compiled = table.compile(given.expression, "expression");
        while (table.has_new_types()) {
            compiled = table.compile(given.expression, "expression");
        }
        table.review(compiled, given.expression, "expression");
        return explain(table.words(), compiled);
    }
    scope known(given);
    try {
        const program compiled = known.compile_with_free_names(given.expression);
        for (const dialex::warning& doubt : compiled.warnings()) {
            known.words.report(doubt, given.expression);
        }
        explain(known.words, compiled);
    } catch (const dialex::error& fault) {
        throw known.words.describe(fault, given.expression);
    }
}

void run_query(const settings& given) {
    query(given).run();
}

void run_schema(const settings& given) {
    const bound_table table(given);
    print_pair("format", std::string(name_of(table.file().format())));
    print_pair("encoding", table.file().encoding_report());
    const table::format format = table.file().format();
    if (format == table::format::dbf || format == table::format::adt) {
        print_pair("records", std::to_string(table.file().records()->record_count()));
    }
    if (const auto* const csv = table.file().csv(); format == table::format::csv) {
        print_pair("delimiter", {'\'', csv->delimiter(), '\''});
        print_pair("header",
                   csv->header_line() == 0 ? "none" : "line " + std::to_string(csv->header_line()));
    }
    print("\n");
    table_writer listing;
    listing.write(std::vector<cell>{{"column"}, {"type"}, {"notes"}});
    for (std::size_t i = 0; i < table.rows().header().size(); ++i) {
        const table::column& column = table.rows().header()[i];
        std::string notes = column.remark;
        try {
            table.rows().select({&i, 1});
        } catch (const table::read_error& fault) {
            notes = fault.what();
        }
        listing.write(std::vector<cell>{{table.field_name(i)},
                                        {std::string(name_of(column.type))},
                                        {table.file().message_text(notes)}});
    }
    listing.finish();
}

} // namespace cli
