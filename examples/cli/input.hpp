#pragma once

#include "advice.hpp"
#include "charset.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "csv_options.hpp"
#include "language.hpp"
#include "marked_encoding.hpp"
#include "marks.hpp"
#include "paths.hpp"
#include "read_ahead.hpp"
#include "record_encoding.hpp"
#include "sources.hpp"

#include <dialex/table/formats.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace cli {

/// The user's file: its reader, and the encoding of what the reader gives.
class input {
public:
    explicit input(const settings& given)
        : name_(given.table.file == "-" ? "standard input" : given.table.file),
          marks_(given.dialect.marks) {
        try {
            open(given);
        } catch (const table::read_error& fault) {
            throw describe(fault);
        }
    }

    [[nodiscard]] const std::string& name() const noexcept { return name_; }
    [[nodiscard]] table::format format() const noexcept { return format_; }
    [[nodiscard]] table::reader& rows() const noexcept { return *rows_; }
    /// Each of these is null for another format. GSLIB is read as CSV is.
    [[nodiscard]] table::csv_reader* csv() const noexcept { return csv_; }
    [[nodiscard]] const table::record_reader* records() const noexcept { return records_; }

    /// What a CSV file's reader reads, unless it has raw marks; else null.
    [[nodiscard]] read_ahead_source* text_source() const noexcept { return ahead_; }

    /// Whether it is a CSV file whose cells can be written as they are.
    [[nodiscard]] bool gives_valid_utf8() const noexcept {
        return ahead_ != nullptr && text_->is_strict() &&
               is_ascii(std::string(1, csv_->delimiter()));
    }

    [[nodiscard]] bool holds_items() const noexcept { return format_ == table::format::items; }

    /// Whether the bytes 251 to 255 of what the reader gives are marks, and not letters.
    [[nodiscard]] bool has_marks() const noexcept {
        return marked_ || (stored_ && marks_.is_raw() && leaves_room_for_marks(encoding()));
    }

    /// CSV without raw marks is converted as it is read, so this is UTF-8 whatever the file holds.
    [[nodiscard]] const charset& encoding() const noexcept {
        return stored_ ? stored_->encoding() : marked_ ? marked_->encoding() : utf8_;
    }
    /// The file's own encoding, and how it is known.
    [[nodiscard]] std::string encoding_report() const {
        return stored_ ? stored_->report() : marked_ ? marked_->report() : text_report_;
    }

    /// Whether the reader gives this column in UTF-8, whatever `encoding` is.
    [[nodiscard]] bool is_unicode(std::size_t column) const {
        return records_ != nullptr && records_->is_utf8(column);
    }

    /// Raw marks stay.
    [[nodiscard]] std::string to_utf8(std::string_view text) const {
        const auto convert = [this](std::string_view run) {
            return stored_   ? stored_->to_utf8(run)
                   : marked_ ? marked_->to_utf8(run)
                             : utf8_.to_utf8(run);
        };
        return has_marks() ? between_marks(text, convert) : convert(text);
    }

    /// The same, with marks for the characters of --marks. Items have real marks, so in them those
    /// characters are text.
    [[nodiscard]] std::string to_cell(std::string_view text) const {
        std::string utf8 = is_ascii(text) ? std::string(text) : to_utf8(text);
        return marks_.has_characters() && !holds_items() ? marks_.to_marks(utf8) : utf8;
    }

    [[nodiscard]] bool has_separate_accents() const noexcept {
        return text_ != nullptr && text_->has_separate_accents();
    }

    /// Warns if the meaning of `text` rests on a guess at the encoding.
    void note_text(std::string_view text) const {
        if (stored_) {
            stored_->note(text);
        } else if (!is_ascii(text)) {
            note_guess();
        }
    }

    /// Warns if a file with raw marks is taken for windows-1252.
    void note_guess() const {
        if (marked_) {
            marked_->note_guess();
        }
    }

    /// Nothing for a pipe or a directory.
    [[nodiscard]] std::optional<std::uint64_t> percent_read() const noexcept {
        return size_ == 0 ? std::nullopt : std::optional(file_->position() * 100 / size_);
    }

    /// A reader's words as UTF-8. They quote the file's text as it is, but its name is UTF-8
    /// already.
    [[nodiscard]] std::string message_text(std::string_view words) const {
        const std::size_t at = is_ascii(stem_) ? words.npos : words.find(stem_);
        return at == words.npos ? encoding().to_utf8(words)
                                : encoding().to_utf8(words.substr(0, at)) + stem_ +
                                      encoding().to_utf8(words.substr(at + stem_.size()));
    }

    [[nodiscard]] failure describe(const table::read_error& fault) const {
        failure result(name_ + ": " + message_text(fault.what()));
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
        warn(name_ + ": " + message_text(warning.message) + (remedy.empty() ? "" : "; " + remedy));
    }

private:
    void open(const settings& given) {
        const bool piped = given.table.file == "-";
        const std::filesystem::path typed = path_of(piped ? "" : given.table.file);
        const std::filesystem::path path =
            piped ? typed : table::find_in_any_case(typed).value_or(typed);
        stem_ = name_of_path(path.stem());
        if (std::error_code unreadable; std::filesystem::is_directory(path, unreadable)) {
            return open_items(std::make_unique<table::item_reader>(path), given.table);
        }
        auto file =
            piped ? std::make_unique<peeking_source>(std::make_unique<standard_input>())
                  : std::make_unique<peeking_source>(std::make_unique<table::file_source>(path));
        file_ = file.get();
        std::error_code no_size;
        const std::uintmax_t size = std::filesystem::file_size(path, no_size);
        size_ = no_size ? 0 : size;
        choose_format(given.table, change_case(name_of_path(path.extension()), false));
        if (holds_items()) {
            open_items(std::make_unique<table::item_reader>(std::move(file)), given.table);
        } else if (format_ == table::format::csv || format_ == table::format::gslib) {
            open_text(std::move(file), given);
        } else {
            open_records(std::move(file), given, path);
        }
    }

    /// The extension counts only where the content shows nothing, as in a damaged file.
    void choose_format(const table_settings& given, const std::string& extension) {
        using table::format;
        format_ = table::format_of(file_->head());
        if (format_ == format::csv || holds_items()) {
            format_ = is_dump(given) ? format::items : format::csv;
        }
        if (given.items) {
            format_ = format::items;
        } else if ((format_ == format::gslib || holds_items()) &&
                   (given.delimiter || given.header_line)) {
            format_ = format::csv;
        }
        if (format_ == format::csv && (extension == ".dbf" || extension == ".adt")) {
            format_ = extension == ".dbf" ? format::dbf : format::adt;
        }
    }

    /// The call settles what could be a dump or a CSV file of one column. A first line without
    /// marks may be an empty item, or the heading of a column that has them.
    [[nodiscard]] bool is_dump(const table_settings& given) const {
        const std::string_view head = file_->head();
        const std::string_view line =
            head.substr(0, head.find('\n', head.find_first_not_of("\r\n")));
        const bool has_marks = line.find_first_of("\xFE\xFF") != line.npos;
        if (given.has_fields) {
            return holds_items() || (has_marks && line.find_first_of(",;\t|") == line.npos &&
                                     !evident_encoding(head));
        }
        return holds_items() && (has_marks || !marks_.is_raw());
    }

    void open_items(std::unique_ptr<table::item_reader> reader, const table_settings& given) {
        if (!given.types.empty() || given.data_line || !given.null_words.empty()) {
            wrong_call("--type, --data-line and --null are not for MultiValue items");
        }
        format_ = table::format::items;
        marked_.emplace(reader->text_sample(), name_, given.encoding);
        rows_ = std::move(reader);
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
        const auto declared = evident ? evident : given.table.encoding;
        if (marks_.is_raw() && (!declared || leaves_room_for_marks(encoding_option(*declared)))) {
            marked_.emplace(std::string(head), name_, declared);
            return open_csv(std::move(file), given);
        }
        const bool is_stated = given.table.encoding.has_value();
        const bool is_legacy = !declared && is_mostly_not_utf8(head);
        const charset fallback = is_stated || is_legacy
                                     ? encoding_option(given.table.encoding.value_or("1252"))
                                     : charset::utf8();
        charset encoding = evident ? encoding_option(*evident) : fallback;
        text_report_ = encoding.name() + (evident     ? ", from the first bytes"
                                          : is_stated ? ", from --encoding"
                                          : is_legacy ? ", since it is not UTF-8"
                                                      : ", the default");
        auto text = std::make_unique<utf8_source>(std::move(file), std::move(encoding),
                                                  is_stated || is_legacy, is_legacy ? "" : name_);
        text_ = text.get();
        auto ahead = std::make_unique<read_ahead_source>(std::move(text));
        ahead_ = format_ == table::format::csv ? ahead.get() : nullptr;
        open_csv(std::move(ahead), given);
        if (is_legacy) {
            const std::string_view valid = head.substr(0, utf8_prefix(head));
            warn(name_ + ": line " +
                 std::to_string(std::count(valid.begin(), valid.end(), '\n') + 1) +
                 " is not UTF-8, so the file is read as windows-1252; --encoding sets another, "
                 "such as windows-1251, cp850 or gbk" +
                 (head[valid.size()] == '\xFE' ? "; --items reads a MultiValue dump" : ""));
        }
    }

    void open_csv(std::unique_ptr<table::source> text, const settings& given) {
        const table::csv_options options = csv_options_of(given);
        auto reader = format_ == table::format::gslib
                          ? std::make_unique<table::gslib_reader>(std::move(text), options)
                          : std::make_unique<table::csv_reader>(std::move(text), options);
        csv_ = reader.get();
        rows_ = std::move(reader);
    }

    std::string name_;
    std::string stem_;
    mark_spelling marks_;
    table::format format_ = table::format::csv;
    charset utf8_ = charset::utf8();
    std::optional<record_encoding> stored_;
    std::optional<marked_encoding> marked_;
    std::string text_report_;
    std::uint64_t size_ = 0;
    std::unique_ptr<table::reader> rows_;
    // `rows_` is, or owns, each of these.
    table::csv_reader* csv_ = nullptr;
    const table::record_reader* records_ = nullptr;
    const peeking_source* file_ = nullptr;
    const utf8_source* text_ = nullptr;
    read_ahead_source* ahead_ = nullptr;
};

} // namespace cli
