#pragma once

#include "advice.hpp"
#include "charset.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "language.hpp"
#include "record_encoding.hpp"
#include "sources.hpp"

#include <dialex/table/formats.hpp>

#include <algorithm>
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

inline table::csv_options csv_options_of(const settings& given) {
    const table_settings& file = given.table;
    table::csv_options options{.dialect = dialect_named(given.dialect.name),
                               .header_line = file.header_line,
                               .epoch = given.dialect.epoch,
                               .keep_spaces = file.keep_spaces,
                               .pad_rows = file.pad_rows,
                               .data_line = file.data_line,
                               .null_words = file.null_words,
                               .out_of_range = file.out_of_range};
    if (file.delimiter) {
        const bool tab = *file.delimiter == "tab" || *file.delimiter == "\\t";
        if (!tab && (file.delimiter->size() != 1 ||
                     file.delimiter->find_first_of("\"\r\n") != std::string::npos)) {
            wrong_call("--delimiter takes one ASCII character, or 'tab'");
        }
        options.delimiter = tab ? '\t' : file.delimiter->front();
    }
    if (file.data_line && *file.data_line <= file.header_line.value_or(1)) {
        wrong_call(
            "--data-line must be below the header; --header-line 0 means that there is none");
    }
    if (file.quote) {
        options.quoting = file.quote == "double"   ? table::quoting::double_quotes
                          : file.quote == "single" ? table::quoting::single_quotes
                          : file.quote == "none"   ? table::quoting::none
                                                   : table::quoting::backslash;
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
    [[nodiscard]] table::format format() const noexcept { return format_; }
    [[nodiscard]] table::reader& rows() const noexcept { return *rows_; }
    /// One of these is null. GSLIB is read as CSV is.
    [[nodiscard]] table::csv_reader* csv() const noexcept { return csv_; }
    [[nodiscard]] const table::record_reader* records() const noexcept { return records_; }

    /// CSV is converted as it is read, so this is UTF-8 whatever the file holds.
    [[nodiscard]] const charset& encoding() const noexcept {
        return stored_ ? stored_->encoding() : utf8_;
    }
    /// The file's own encoding, and how it is known.
    [[nodiscard]] const std::string& encoding_report() const noexcept {
        return stored_ ? stored_->report() : text_report_;
    }

    /// Whether the reader gives this column in UTF-8, whatever `encoding` is.
    [[nodiscard]] bool is_unicode(std::size_t column) const {
        return records_ != nullptr && records_->is_utf8(column);
    }

    [[nodiscard]] std::string to_utf8(std::string_view text) const {
        return stored_ ? stored_->to_utf8(text) : utf8_.to_utf8(text);
    }

    [[nodiscard]] bool has_separate_accents() const noexcept {
        return text_ != nullptr && text_->has_separate_accents();
    }

    /// Warns if the meaning of `text` rests on a guess at the encoding.
    void note_text(std::string_view text) const {
        if (stored_) {
            stored_->note(text);
        }
    }

    /// Nothing for a pipe.
    [[nodiscard]] std::optional<std::uint64_t> percent_read() const noexcept {
        return size_ == 0 ? std::nullopt : std::optional(file_->position() * 100 / size_);
    }

    [[nodiscard]] failure describe(const table::read_error& fault) const {
        failure result(name_ + ": " + encoding().to_utf8(fault.what()));
        const std::string remedy = remedy_for(fault);
        const std::string skipping = "--skip-errors leaves out such rows and counts them";
        if (!remedy.empty() || fault.skippable()) {
            result.hint(!fault.skippable() ? remedy
                        : remedy.empty()   ? skipping
                                           : remedy + "; " + skipping);
        }
        return result;
    }

    void report(const table::read_warning& warning) const {
        std::string remedy = remedy_for(warning.cause);
        if (warning.cause == table::concern::column_type && warning.column) {
            const table::column& column = rows_->header()[*warning.column];
            const std::string flag = "--type '" + column.name + '=';
            remedy = column.type == data_type::text
                         ? flag + "number' or the like sets its type"
                         : flag + std::string(name_of(column.type)) + "' reads it as YYYY-MM-DD";
        }
        warn(name_ + ": " + encoding().to_utf8(warning.message) +
             (remedy.empty() ? "" : "; " + remedy));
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
        choose_format(given.table, change_case(path.extension().string(), false));
        if (format_ == table::format::csv || format_ == table::format::gslib) {
            open_text(std::move(file), given);
        } else {
            open_records(std::move(file), given, path);
        }
    }

    /// The extension counts only where the content shows nothing, as in a damaged file.
    void choose_format(const table_settings& given, const std::string& extension) {
        using table::format;
        format_ = table::format_of(file_->head());
        if (format_ == format::gslib && (given.delimiter || given.header_line)) {
            format_ = format::csv;
        }
        if (format_ == format::csv && (extension == ".dbf" || extension == ".adt")) {
            format_ = extension == ".dbf" ? format::dbf : format::adt;
        }
    }

    void open_records(std::unique_ptr<table::source> file, const settings& given,
                      const std::filesystem::path& path) {
        const table::record_options options{.dialect = dialect_named(given.dialect.name),
                                            .keep_deleted = given.table.deleted,
                                            .out_of_range = given.table.out_of_range,
                                            .null_words = given.table.null_words};
        auto reader = table::open_records(format_, std::move(file), options, path);
        records_ = reader.get();
        rows_ = std::move(reader);
        if (!given.table.types.empty() || given.table.data_line) {
            wrong_call(std::string(given.table.data_line ? "--data-line" : "--type") +
                       " is for CSV; this file declares its own fields");
        }
        stored_.emplace(*records_, name_, given.table.encoding);
    }

    void open_text(std::unique_ptr<table::source> file, const settings& given) {
        const std::string_view head = file_->head();
        const auto evident = evident_encoding(head);
        const auto& stated = given.table.encoding;
        const bool raw_marks = given.dialect.marks == "raw";
        const bool is_legacy = !evident && !stated && !raw_marks && is_mostly_not_utf8(head);
        const charset fallback =
            stated || is_legacy ? encoding_option(stated.value_or("1252")) : charset::utf8();
        charset encoding = evident ? encoding_option(*evident) : fallback;
        text_report_ = encoding.name() + (evident     ? ", from the first bytes"
                                          : stated    ? ", from --encoding"
                                          : is_legacy ? ", since it is not UTF-8"
                                                      : ", the default");
        auto text =
            std::make_unique<utf8_source>(std::move(file), std::move(encoding), stated || is_legacy,
                                          raw_marks, is_legacy ? "" : name_);
        text_ = text.get();
        if (format_ == table::format::gslib) {
            csv_ =
                keep(std::make_unique<table::gslib_reader>(std::move(text), csv_options_of(given)));
        } else {
            csv_ =
                keep(std::make_unique<table::csv_reader>(std::move(text), csv_options_of(given)));
        }
        if (is_legacy) {
            const std::string_view valid = head.substr(0, utf8_prefix(head));
            warn(name_ + ": line " +
                 std::to_string(std::count(valid.begin(), valid.end(), '\n') + 1) +
                 " is not UTF-8, so the file is read as windows-1252; --encoding sets another, "
                 "such as windows-1251, cp850 or gbk");
        }
    }

    table::csv_reader* keep(std::unique_ptr<table::csv_reader> reader) noexcept {
        table::csv_reader* const kept = reader.get();
        rows_ = std::move(reader);
        return kept;
    }

    std::string name_;
    table::format format_ = table::format::csv;
    charset utf8_ = charset::utf8();
    std::optional<record_encoding> stored_;
    std::string text_report_;
    std::uint64_t size_ = 0;
    std::unique_ptr<table::reader> rows_;
    // `rows_` is, or owns, each of these.
    table::csv_reader* csv_ = nullptr;
    const table::record_reader* records_ = nullptr;
    const peeking_source* file_ = nullptr;
    const utf8_source* text_ = nullptr;
};

} // namespace cli
