#pragma once

#include "charset.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "language.hpp"
#include "sources.hpp"

#include <dialex/table/csv.hpp>
#include <dialex/table/dbf.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace cli {

namespace table = dialex::table;

/// The flag that settles a fault, or "".
inline std::string remedy_for(table::fault cause) {
    switch (cause) {
    case table::fault::missing_memo:
        return "put the memo file beside the table, or leave the column out with --columns";
    case table::fault::ragged_row:
        return "check --delimiter and --header-line; --pad-rows fills short rows with blanks";
    case table::fault::bad_cell: return "--type NAME=text reads a column as text";
    case table::fault::encoding:
        return "name the file's encoding, as in --encoding windows-1252 (Western), windows-1251 "
               "(Cyrillic) or gbk";
    case table::fault::delimiter: return "say --delimiter ',' or --delimiter ';'";
    case table::fault::decimal_mark: return "say --decimal ',' or --decimal '.'";
    case table::fault::date_order: return "say --date-order dmy, mdy or ymd";
    case table::fault::century: return "say --epoch 1950 for the years 1950 to 2049, or the like";
    default: return {};
    }
}

inline charset encoding_option(const std::string& name) {
    auto found = charset::named(name);
    if (!found || name.empty()) {
        wrong_call("the system knows no encoding '" + name + "'; `iconv -l` lists those it does");
    }
    return *std::move(found);
}

/// The user's file: its reader, and the encoding of what the reader gives.
class input {
public:
    explicit input(const settings& given)
        : name_(given.table.file == "-" ? "standard input" : given.table.file) {
        try {
            open(given);
        } catch (const table::read_error& fault) {
            throw describe(fault);
        }
    }

    [[nodiscard]] const std::string& name() const noexcept { return name_; }
    [[nodiscard]] table::reader& rows() const noexcept { return *rows_; }
    /// Null for the other format.
    [[nodiscard]] table::csv_reader* csv() const noexcept { return csv_; }
    [[nodiscard]] const table::dbf_reader* dbf() const noexcept { return dbf_; }
    /// CSV is converted as it is read, so this is UTF-8 whatever the file holds.
    [[nodiscard]] const charset& encoding() const noexcept { return encoding_; }
    /// The file's own encoding, and how it is known.
    [[nodiscard]] const std::string& encoding_report() const noexcept { return encoding_report_; }

    [[nodiscard]] bool has_separate_accents() const noexcept {
        return text_ != nullptr && text_->has_separate_accents();
    }

    /// Warns, once, if the meaning of `text` rests on a DBF's default encoding.
    void note_text(std::string_view text) const {
        if (is_default_unmentioned_ && !is_ascii(text)) {
            is_default_unmentioned_ = false;
            warn(name_ + " declares no encoding and is read as windows-1252; --encoding sets "
                         "another, such as cp437, cp850 or cp866");
        }
    }

    /// Nothing for a pipe.
    [[nodiscard]] std::optional<std::uint64_t> percent_read() const noexcept {
        return size_ == 0 ? std::nullopt : std::optional(file_->position() * 100 / size_);
    }

    [[nodiscard]] failure describe(const table::read_error& fault) const {
        failure result(name_ + ": " + encoding_.to_utf8(fault.what()));
        const std::string remedy = remedy_for(fault.cause());
        const std::string skipping = "--skip-errors leaves out such rows and counts them";
        if (!remedy.empty() || fault.skippable()) {
            result.hint(!fault.skippable() ? remedy
                        : remedy.empty()   ? skipping
                                           : remedy + "; " + skipping);
        }
        return result;
    }

private:
    void open(const settings& given) {
        const bool piped = given.table.file == "-";
        const std::filesystem::path path =
            piped ? "" : table::find_in_any_case(given.table.file).value_or(given.table.file);
        auto file =
            std::make_unique<peeking_source>(piped ? std::make_unique<table::file_source>(stdin)
                                                   : std::make_unique<table::file_source>(path));
        file_ = file.get();
        std::error_code no_size;
        const std::uintmax_t size = std::filesystem::file_size(path, no_size);
        size_ = no_size ? 0 : size;
        const std::string extension = change_case(path.extension().string(), false);
        if (extension == ".adt") {
            throw failure(name_ +
                          ": Advantage ADT tables are not supported; export it as DBF or CSV");
        }
        if (extension == ".dbf" || table::looks_like_dbf(file->head())) {
            open_dbf(std::move(file), given, path);
        } else {
            open_csv(std::move(file), given);
        }
    }

    void open_dbf(std::unique_ptr<table::source> file, const settings& given,
                  const std::filesystem::path& path) {
        const table::dbf_options options{.dialect = dialect_named(given.dialect.name),
                                         .keep_deleted = given.table.deleted};
        auto reader = std::make_unique<table::dbf_reader>(std::move(file), options, path);
        dbf_ = reader.get();
        rows_ = std::move(reader);
        if (!given.table.types.empty()) {
            wrong_call("--type is for CSV; a DBF declares its own types");
        }
        if (given.table.encoding) {
            set_encoding(encoding_option(*given.table.encoding), "from --encoding");
            if (!encoding_.extends_ascii()) {
                wrong_call("a DBF cannot be in " + encoding_.name());
            }
        } else if (!use_cpg_encoding()) {
            use_header_encoding();
        }
    }

    void set_encoding(charset encoding, const std::string& origin) {
        encoding_ = std::move(encoding);
        encoding_report_ = encoding_.name() + ", " + origin;
    }

    bool use_cpg_encoding() {
        const std::string name = dbf_->cpg_encoding();
        auto found = name.empty() ? std::nullopt : charset::named(name);
        if (found && found->extends_ascii()) {
            set_encoding(*std::move(found), "from the .cpg file");
            return true;
        }
        if (!name.empty()) {
            warn(name_ + ": the .cpg file names an unknown encoding, '" + name +
                 "', and is ignored; --encoding sets one");
        }
        return false;
    }

    void use_header_encoding() {
        const std::string sample = first_texts();
        const bool looks_utf8 = !is_ascii(sample) && utf8_prefix(sample) == sample.size();
        const std::string page = std::to_string(dbf_->code_page());
        if (dbf_->code_page() == 0) {
            set_encoding(encoding_option(looks_utf8 ? "UTF-8" : "1252"),
                         looks_utf8 ? "judged from the first records" : "the default");
            is_default_unmentioned_ = !looks_utf8;
            note_text(sample);
        } else if (auto found = charset::named(page)) {
            set_encoding(*std::move(found), "from the header");
            if (looks_utf8 && encoding_.is_single_byte()) {
                warn(name_ + " declares " + encoding_.name() +
                     ", but its text looks like UTF-8; --encoding utf-8 reads it so");
            }
        } else {
            throw table::read_error(table::fault::encoding,
                                    "the system cannot convert the header's code page, " + page);
        }
    }

    /// The names and the text cells at the start of a DBF.
    [[nodiscard]] std::string first_texts() const {
        std::string sample;
        table::dbf_reader start(std::make_unique<table::memory_source>(std::string(file_->head())));
        for (const table::column& column : start.header()) {
            sample += column.name + '\n';
        }
        const auto next_size = [&]() -> std::size_t {
            try {
                const dialex::columns* const batch = start.next();
                return batch == nullptr ? 0 : batch->size();
            } catch (const table::read_error&) {
                return 0; // The sample is cut anywhere.
            }
        };
        for (std::size_t size = next_size(); size > 0; size = next_size()) {
            for (std::size_t i = 0; i < start.header().size(); ++i) {
                const bool is_text = start.header()[i].type == data_type::text;
                for (std::size_t row = 0; row < size && is_text && !start.is_memo(i); ++row) {
                    sample.append(start.text(row, i).value_or("")) += '\n';
                }
            }
        }
        return sample;
    }

    void open_csv(std::unique_ptr<table::source> file, const settings& given) {
        const auto evident = evident_encoding(file_->head());
        const auto& stated = given.table.encoding;
        const charset fallback = stated ? encoding_option(*stated) : charset::utf8();
        charset encoding = evident ? encoding_option(*evident) : fallback;
        encoding_report_ = encoding.name() + (evident  ? ", from the first bytes"
                                              : stated ? ", from --encoding"
                                                       : ", the default");
        auto text = std::make_unique<utf8_source>(std::move(file), std::move(encoding),
                                                  stated.has_value(), given.dialect.marks == "raw");
        text_ = text.get();
        auto reader = std::make_unique<table::csv_reader>(std::move(text), csv_options(given));
        csv_ = reader.get();
        rows_ = std::move(reader);
        if (csv_->header_is_doubtful()) {
            warn(name_ + ": line " + std::to_string(csv_->header_line()) +
                 " is taken for the header; --header-line N names another, and 0 means none");
        }
    }

    static table::csv_options csv_options(const settings& given) {
        const table_settings& file = given.table;
        table::csv_options options{.dialect = dialect_named(given.dialect.name),
                                   .header_line = file.header_line,
                                   .epoch = given.dialect.epoch,
                                   .keep_spaces = file.keep_spaces,
                                   .pad_rows = file.pad_rows};
        if (file.delimiter) {
            const bool tab = *file.delimiter == "tab" || *file.delimiter == "\\t";
            if (!tab && (file.delimiter->size() != 1 ||
                         file.delimiter->find_first_of("\"\r\n") != std::string::npos)) {
                wrong_call("--delimiter takes one ASCII character, or 'tab'");
            }
            options.delimiter = tab ? '\t' : file.delimiter->front();
        }
        if (file.decimal) {
            options.decimal_mark = file.decimal->front();
        }
        const std::string order =
            change_case(file.date_order.value_or(given.dialect.date_format.value_or("")), false);
        if (const std::size_t first = order.find_first_of("dmy"); first != order.npos) {
            options.date_order = order[first] == 'd'   ? table::date_order::day_month_year
                                 : order[first] == 'm' ? table::date_order::month_day_year
                                                       : table::date_order::year_month_day;
        }
        return options;
    }

    std::string name_;
    charset encoding_ = charset::utf8();
    std::string encoding_report_;
    mutable bool is_default_unmentioned_ = false;
    std::uint64_t size_ = 0;
    std::unique_ptr<table::reader> rows_;
    // `rows_` is, or owns, each of these.
    table::csv_reader* csv_ = nullptr;
    const table::dbf_reader* dbf_ = nullptr;
    const peeking_source* file_ = nullptr;
    const utf8_source* text_ = nullptr;
};

} // namespace cli
