#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/records/companion_files.hpp>
#include <dialex/table/records/content_reader.hpp>
#include <dialex/table/records/options.hpp>
#include <dialex/table/records/quick_cells.hpp>
#include <dialex/table/records/stored_cells.hpp>
#include <dialex/table/records/stored_text.hpp>
#include <dialex/table/records/stream.hpp>
#include <dialex/table/records/typing.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table {

/// A table whose header declares its fields, and whose records have one size: the base of
/// `dbf_reader`, `adt_reader` and `dat_reader`. Text stays in its code page.
class record_reader : public reader {
public:
    /// The count in the header, deleted records included; 0 if it has none.
    [[nodiscard]] std::uint64_t record_count() const noexcept {
        return records_.layout().records.value_or(0);
    }

    /// Whether the column's values are in the memo file.
    [[nodiscard]] bool is_memo(std::size_t column) const {
        return fields().at(column).is_in_memo_file();
    }

    /// Whether the column is stored as Unicode. Its text is then UTF-8, whatever the code page, and
    /// does not pass through `convert_text`.
    [[nodiscard]] bool is_utf8(std::size_t column) const { return fields().at(column).is_utf16; }

    /// The Windows or DOS code page that the header declares, or 0.
    [[nodiscard]] int code_page() const noexcept { return records_.layout().code_page; }

    /// The first line of the .cpg file, such as "UTF-8" or "1252"; else an encoding that the header
    /// names and that has no number; else "". It outranks `code_page`.
    [[nodiscard]] std::string cpg_encoding() const {
        const std::string line = detail::first_line_of_cpg(path_);
        return line.empty() ? records_.layout().encoding_name : line;
    }

    /// Evidence of the encoding: the names, and the next records' texts that are not ASCII, one a
    /// line. It is fullest before the first batch.
    [[nodiscard]] std::string text_sample() const {
        std::string sample;
        for (const field_type& field : fields()) {
            sample += field.name + '\n';
        }
        const std::size_t size = records_.layout().record_size;
        std::string_view rest = records_.ahead();
        for (std::uint64_t left = records_.layout().records.value_or(rest.size());
             left > 0 && rest.size() >= size; --left, rest.remove_prefix(size)) {
            for (const field_type& field : fields()) {
                sample += detail::sample_line(field, rest.data());
            }
        }
        return sample;
    }

    std::optional<std::string_view> text(std::size_t row, std::size_t column) override {
        const field_type& field = fields().at(column);
        const detail::stored_record& record = rows_.at(row);
        const std::string_view bytes = detail::bytes_of(field, record.bytes.data());
        const bool null = detail::is_null(field, record.bytes.data());
        if (const std::string_view quick = detail::quick_text(field, bytes);
            quick.data() != nullptr && !null) {
            return quick;
        }
        check_text(column);
        if (null || detail::is_blank(field.form, bytes)) {
            return std::nullopt;
        }
        return slow_text({record, column}, bytes);
    }

    bool is_missing(std::size_t row, std::size_t column) override {
        return !text(row, column) || is_null_word(row, column);
    }

    std::optional<std::string> number_text(std::size_t row, std::size_t column) override {
        return is_null_word(row, column) ? std::nullopt : reader::number_text(row, column);
    }

    void check_text(std::size_t column) const override {
        const field_type& field = fields().at(column);
        if (field.form == storage::unknown) {
            throw read_error(fault::unsupported, "column " + field.name + " has the type " +
                                                     field.declaration +
                                                     ", which is not supported");
        }
        if (field.is_in_memo_file() && !contents_.memos.file) {
            throw read_error(fault::missing_memo,
                             "column " + field.name + " is a memo, but " + contents_.memos.remark);
        }
    }

protected:
    /// The memo and .cpg files are looked for beside `path`, if there is one.
    record_reader(detail::header_reader read_header, std::unique_ptr<source> input,
                  record_options options, std::filesystem::path path)
        : options_(std::move(options)), records_(std::move(input), read_header, options_.limits),
          path_(std::move(path)), last_noted_(fields().size()) {
        define_fields();
        for (const std::string& doubt : records_.layout().doubts) {
            warn(concern::format, doubt);
        }
        const auto is_memo_field = [](const field_type& field) { return field.is_in_memo_file(); };
        if (std::any_of(fields().begin(), fields().end(), is_memo_field)) {
            contents_.memos =
                detail::find_memos(path_, records_.layout().memos, options_.limits.cell_size);
            if (contents_.memos.file && !contents_.memos.remark.empty()) {
                warn(concern::format, contents_.memos.remark);
            }
        }
    }

    static std::unique_ptr<source> open(const std::filesystem::path& path) {
        return std::make_unique<file_source>(find_in_any_case(path).value_or(path));
    }

private:
    using storage = detail::storage;
    using field_type = detail::stored_field;

    struct cell {
        const detail::stored_record& record;
        std::size_t column;

        [[nodiscard]] position where() const noexcept {
            return {.record = record.number, .deleted = record.deleted};
        }
    };

    [[nodiscard]] const std::vector<field_type>& fields() const noexcept {
        return records_.layout().fields;
    }

    [[nodiscard]] bool is_xbase() const noexcept { return options_.dialect == dialect::advantage; }

    void define_fields() {
        std::vector<column> header;
        header.reserve(fields().size());
        for (const field_type& field : fields()) {
            header.push_back(detail::column_of(field, options_.dialect));
        }
        std::vector<std::string> names = detail::distinct_names(header, options_.dialect);
        dialex::schema layout;
        for (std::size_t i = 0; i < header.size(); ++i) {
            layout.add(std::move(names[i]), detail::type_for_dialect(fields()[i], options_.dialect),
                       detail::traits_for_dialect(fields()[i], options_));
        }
        define(std::move(header), layout, !records_.layout().deleted_marks.empty());
    }

    void check_values(std::size_t column) const override { check_text(column); }

    std::optional<position> read_row(std::size_t row) override {
        rows_.resize(row);
        detail::stored_record& record = rows_.emplace_back();
        do {
            if (!records_.next(record, row == 0)) {
                rows_.pop_back();
                return std::nullopt;
            }
        } while (record.deleted && !options_.keep_deleted);
        kept_before_row_ = kept_size();
        for (detail::field_buffer& buffer : buffers()) {
            decode(buffer, row, {record, buffer.field()});
        }
        return cell{record, 0}.where();
    }

    void decode(detail::field_buffer& buffer, std::size_t row, cell at) {
        const field_type& field = fields()[at.column];
        const std::string_view bytes = detail::bytes_of(field, at.record.bytes.data());
        if (detail::is_null(field, at.record.bytes.data()) ||
            (!options_.null_words.empty() && is_null_word(row, at.column))) {
            return buffer.put_blank(row, true);
        }
        if (field.form == storage::characters && !field.is_utf16 && !field.may_be_binary) {
            const std::string_view value = is_xbase() ? bytes : detail::without_padding(bytes);
            if (!detail::has_nul(value)) {
                return put_text(buffer, row, value);
            }
        } else if (detail::put_quickly(buffer, row, field.form, bytes)) {
            return;
        }
        decode_slowly(buffer, row, at, bytes);
    }

    [[DIALEX_DETAIL_NOINLINE]] void decode_slowly(detail::field_buffer& buffer, std::size_t row,
                                                  cell at, std::string_view bytes) {
        const field_type& field = fields()[at.column];
        if (detail::is_blank(field.form, bytes)) {
            return put_missing(buffer, row);
        }
        const auto put = [&]<class T>(std::optional<T> value) {
            value ? buffer.put<T>(row, value) : put_odd(buffer, row, at, bytes);
        };
        switch (buffer.type()) {
        case data_type::number: return put(detail::number_in(field, bytes));
        case data_type::decimal: return put(detail::decimal_in(field, bytes));
        case data_type::logical: return put(detail::logical_in(bytes));
        case data_type::date: return put(detail::date_in(field.form, bytes));
        case data_type::timestamp: return put(detail::moment_in(field.form, bytes));
        case data_type::time: return put(detail::time_in(bytes));
        case data_type::raw: return put(std::optional(raw_view{lasting(at, raw_in(at, bytes))}));
        default: return decode_text(buffer, row, at, bytes);
        }
    }

    void decode_text(detail::field_buffer& buffer, std::size_t row, cell at,
                     std::string_view bytes) {
        const field_type& field = fields()[at.column];
        if (header()[at.column].type != data_type::text) {
            const auto spelt = spelling_in(at, bytes);
            return spelt ? put_text(buffer, row, lasting(at, contents_.hold(*spelt)))
                         : put_odd(buffer, row, at, bytes);
        }
        const bool padded = is_xbase() && field.form == storage::characters;
        const std::string_view value = lasting(at, text_in(at, bytes, padded));
        field.is_utf16 ? buffer.put<std::string_view>(row, value) : put_text(buffer, row, value);
    }

    bool is_null_word(std::size_t row, std::size_t column) {
        const auto word = options_.null_words.empty() ? std::nullopt : text(row, column);
        return word && detail::is_null_word(options_.null_words, *word);
    }

    void put_missing(detail::field_buffer& buffer, std::size_t row) const {
        buffer.put_blank(row, !is_xbase() || fields()[buffer.field()].blank_is_null);
    }

    /// For bytes that are no value of their field's type.
    void put_odd(detail::field_buffer& buffer, std::size_t row, cell at, std::string_view bytes) {
        const storage form = fields()[at.column].form;
        const std::string why = "is not a " + std::string(name_of(header()[at.column].type));
        std::string word(detail::word_in(bytes));
        if (header()[at.column].keeps_spelling) {
            std::replace(word.begin(), word.end(), ',', '.');
            return buffer.put(row, read_code(at.where(), at.column, word, options_.out_of_range));
        }
        if (form != storage::digits_or_code && form != storage::logical &&
            (form != storage::digits || !detail::spells_no_number(word))) {
            refuse_cell(at.where(), at.column, fault::damaged,
                        detail::excerpt(detail::odd_text(bytes)) + ' ' + why);
        }
        warn_of_cell(at.where(), at.column, concern::odd_cell, word,
                     why + ", and is read as blank");
        put_missing(buffer, row);
    }

    std::string_view slow_text(cell at, std::string_view bytes) {
        const storage form = fields()[at.column].form;
        if (form == storage::digits || form == storage::digits_or_code) {
            const std::string_view word = detail::word_in(bytes);
            return detail::is_spelt_plainly(word)
                       ? word
                       : contents_.hold(detail::plain_digits(word).value_or(std::string(word)));
        }
        if (header()[at.column].type == data_type::text) {
            return text_in(at, bytes, false);
        }
        auto spelt = spelling_in(at, bytes);
        return contents_.hold(spelt ? *std::move(spelt) : detail::odd_text(bytes));
    }

    /// The result of `read`, whose error is given the cell's place.
    template <class Read>
    auto placed(cell at, Read read) const -> decltype(read()) {
        try {
            return read();
        } catch (const read_error& failure) {
            refuse_cell(at.where(), at.column, failure.cause(), failure.what());
        }
    }

    std::string_view raw_in(cell at, std::string_view bytes) {
        return placed(at, [&] { return contents_.raw(fields()[at.column], bytes); });
    }

    std::optional<std::string> spelling_in(cell at, std::string_view bytes) {
        return header()[at.column].type == data_type::raw
                   ? hex_text({raw_in(at, bytes)})
                   : detail::spelling_of(fields()[at.column], bytes);
    }

    std::string_view text_in(cell at, std::string_view bytes, bool padded) {
        const field_type& field = fields()[at.column];
        const detail::stored_text found = placed(at, [&] {
            return padded ? contents_.padded_text(field, bytes) : contents_.text(field, bytes);
        });
        // A cell counts once, though it may be both decoded and asked for as text.
        if (found.flaw != detail::text_flaw::none && at.record.number > last_noted_[at.column]) {
            last_noted_[at.column] = at.record.number;
            warn_of_cell(at.where(), at.column, concern::format,
                         detail::without_padding(found.bytes),
                         found.flaw == detail::text_flaw::binary
                             ? "stands for binary data, which is given in hexadecimal"
                             : "ends at a NUL byte, and what follows that is left out");
        }
        return found.bytes;
    }

    /// A view that holds until the next batch, of bytes in the record or from `contents_`.
    std::string_view lasting(cell at, std::string_view bytes) {
        if (!contents_.holds(bytes)) {
            return bytes;
        }
        const std::string_view kept = keep(std::string(bytes));
        if (is_memo(at.column) && kept_size() - kept_before_row_ > options_.limits.row_size) {
            refuse_cell(at.where(), at.column, fault::limit,
                        "the record's memos are longer than the limit of " +
                            std::to_string(options_.limits.row_size) + " bytes");
        }
        return kept;
    }

    record_options options_;
    detail::record_stream records_;
    std::filesystem::path path_;
    detail::content_reader contents_;
    std::vector<std::uint64_t> last_noted_;
    std::size_t kept_before_row_ = 0;
    std::vector<detail::stored_record> rows_;
};

} // namespace dialex::table
