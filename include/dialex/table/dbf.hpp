#pragma once

#include <dialex/core/decimal.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/detail/dbf_cells.hpp>
#include <dialex/table/detail/dbf_header.hpp>
#include <dialex/table/detail/memo_file.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <array>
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

struct dbf_options {
    table::dialect dialect = table::dialect::advantage;
    bool keep_deleted = false;
    table::limits limits{};
};

/// Whether a file that starts with these bytes is for `dbf_reader` to read or refuse.
inline bool looks_like_dbf(std::string_view head) noexcept {
    using detail::byte_of;
    return detail::is_adt(head) ||
           (head.size() >= 12 && detail::is_dbf_version(head[0]) && byte_of(head[2]) <= 12 &&
            byte_of(head[3]) <= 31 && head.substr(12, 20).find(std::string(2, '\0')) != head.npos);
}

/// Reads dBASE III and IV, Clipper, FoxPro and Visual FoxPro tables. Text stays in its code page.
class dbf_reader final : public reader {
public:
    explicit dbf_reader(const std::filesystem::path& path, const dbf_options& options = {})
        : dbf_reader(std::make_unique<file_source>(find_in_any_case(path).value_or(path)), options,
                     path) {}

    /// The memo and .cpg files are looked for beside `path`, if there is one.
    explicit dbf_reader(std::unique_ptr<source> input, const dbf_options& options = {},
                        std::filesystem::path path = {})
        : options_(options), input_(std::move(input)), path_(std::move(path)) {
        input_.fill(detail::read_size);
        file_ = detail::parse_dbf_header(input_.bytes());
        input_.consume(file_.size);
        define_fields();
        if (std::any_of(file_.fields.begin(), file_.fields.end(), is_in_memo_file)) {
            open_memos();
        }
    }

    /// The count in the header, deleted records included.
    [[nodiscard]] std::uint64_t record_count() const noexcept { return file_.records; }

    /// Whether the column's values are in the memo file.
    [[nodiscard]] bool is_memo(std::size_t column) const {
        return is_in_memo_file(file_.fields.at(column));
    }

    /// The Windows or DOS code page that the header declares, or 0.
    [[nodiscard]] int code_page() const noexcept { return detail::code_page_of(file_.language); }

    /// The first line of the .cpg file, such as "UTF-8" or "1252", or "". It outranks the header.
    [[nodiscard]] std::string cpg_encoding() const {
        const auto path = companion(".cpg");
        std::array<char, 64> bytes{};
        std::string_view text(bytes.data(), path ? file_source(*path).read(bytes) : 0);
        detail::take(text, "\xEF\xBB\xBF");
        return std::string(detail::trimmed(text.substr(0, text.find_first_of("\r\n"))));
    }

    std::optional<std::string_view> text(std::size_t row, std::size_t column) override {
        check_text(column);
        const detail::dbf_field& field = file_.fields[column];
        const auto& [record, where] = rows_.at(row);
        const std::string_view bytes = detail::bytes_of(field, record);
        if (detail::has_bit(record, field.null_bit) || detail::is_blank(field.form, bytes)) {
            return std::nullopt;
        }
        switch (field.form) {
        case storage::characters: return detail::without_padding(bytes);
        case storage::varchar: return bytes;
        case storage::digits: return detail::trimmed(bytes);
        case storage::memo: return spelling_ = memo(where, column, bytes);
        case storage::blob: return spelling_ = hex_text({memo(where, column, bytes)});
        default: return spelling_ = spell(field.form, bytes).value_or(std::string(bytes));
        }
    }

    void check_text(std::size_t column) const override {
        const detail::dbf_field& field = file_.fields.at(column);
        if (field.form == storage::unknown) {
            throw read_error(fault::unsupported, "column " + field.name + " has the type " +
                                                     declaration(field) +
                                                     ", which is not supported");
        }
        if (is_in_memo_file(field) && !memos_) {
            throw read_error(fault::missing_memo,
                             "column " + field.name + " is a memo, but " + why_no_memos_);
        }
    }

private:
    using storage = detail::storage;

    static bool is_in_memo_file(const detail::dbf_field& field) noexcept {
        return field.form == storage::memo || field.form == storage::blob;
    }

    static std::string declaration(const detail::dbf_field& field) {
        const std::string decimals = field.decimals > 0 ? "," + std::to_string(field.decimals) : "";
        return std::string{field.letter, '('} + std::to_string(field.width) + decimals + ")";
    }

    /// A value that is not stored as text, in the form that `text` gives.
    static std::optional<std::string> spell(storage form, std::string_view bytes) {
        const data_type type = detail::type_stored_as(form);
        if (type == data_type::number) {
            return detail::number_text(form, bytes);
        }
        if (type == data_type::logical) {
            return detail::logical_in(bytes) ? "true" : "false";
        }
        if (type == data_type::raw) {
            return hex_text({bytes});
        }
        const auto moment = detail::moment_in(form, bytes);
        if (!moment) {
            return std::nullopt;
        }
        return type == data_type::date ? iso_text(moment->date) : iso_text(*moment);
    }

    [[nodiscard]] bool is_xbase() const noexcept { return options_.dialect == dialect::advantage; }

    /// The type that the dialect gets: where it has none like the field's, the value's text.
    [[nodiscard]] data_type type_for_dialect(data_type stored) const noexcept {
        const bool mvbasic = options_.dialect == dialect::mvbasic;
        if (stored == data_type::number) {
            return mvbasic ? data_type::decimal : stored;
        }
        const bool native =
            is_xbase() || stored == data_type::logical || (mvbasic && stored == data_type::date);
        return native ? stored : data_type::text;
    }

    void define_fields() {
        std::vector<column> header;
        for (const detail::dbf_field& field : file_.fields) {
            header.push_back(
                {.name = field.name,
                 .type = detail::type_stored_as(field.form),
                 .remark = declaration(field) + (field.null_bit != detail::npos ? " NULL" : "")});
        }
        std::vector<std::string> names = detail::distinct_names(header, options_.dialect);
        dialex::schema layout;
        for (std::size_t i = 0; i < header.size(); ++i) {
            const detail::dbf_field& field = file_.fields[i];
            const data_type type = type_for_dialect(header[i].type);
            const bool sized =
                field.form == storage::digits || (field.form == storage::characters && is_xbase());
            layout.add(
                std::move(names[i]), type,
                {.nullable = is_xbase() ? field.null_bit != detail::npos : type != data_type::text,
                 .width = sized ? static_cast<int>(field.width) : 0,
                 .decimals = sized ? static_cast<int>(field.decimals) : 0});
        }
        define(std::move(header), std::move(layout), true);
    }

    [[nodiscard]] std::optional<std::filesystem::path> companion(const char* extension) const {
        return path_.empty()
                   ? std::nullopt
                   : find_in_any_case(std::filesystem::path(path_).replace_extension(extension));
    }

    void open_memos() {
        const bool foxpro = file_.is_visual_foxpro() || file_.version == 0xF5;
        const char* const usual = foxpro ? ".fpt" : ".dbt";
        auto path = companion(usual);
        path = path ? path : companion(foxpro ? ".dbt" : ".fpt");
        why_no_memos_ = "its file " + path_.stem().string() + usual + " is missing";
        try {
            if (path) {
                memos_.emplace(*path, file_, options_.limits.cell_size);
            }
        } catch (const read_error& failure) {
            why_no_memos_ = failure.what();
        }
    }

    void check_values(std::size_t column) const override { check_text(column); }

    std::optional<position> read_row(std::size_t row) override {
        rows_.resize(row);
        for (;;) {
            if (input_.bytes().size() < file_.record_size && !input_.is_last()) {
                if (row > 0) {
                    return std::nullopt;
                }
                input_.fill(detail::read_size);
            }
            const std::string_view record = input_.bytes().substr(0, file_.record_size);
            if (records_read_ == file_.records) {
                check_end(record);
                return std::nullopt;
            }
            const position where{.record = ++records_read_, .deleted = record.starts_with('*')};
            check_record(where, record);
            input_.consume(record.size());
            if (where.deleted && !options_.keep_deleted) {
                continue;
            }
            kept_before_row_ = kept_size();
            for (detail::field_buffer& buffer : buffers()) {
                decode(buffer, row, record, where);
            }
            rows_.emplace_back(record, where);
            return where;
        }
    }

    void check_record(position where, std::string_view record) const {
        const bool whole = record.size() == file_.record_size;
        if (whole && (record[0] == ' ' || record[0] == '*' || record[0] == '\0')) {
            return;
        }
        const std::uint64_t offset = file_.size + (where.record - 1) * file_.record_size;
        const std::string why =
            whole && record[0] != '\x1A'
                ? "it starts with 0x" + hex_text({record.substr(0, 1)}) +
                      ", which is no deletion mark: the header's sizes do not fit the data"
                : "the file is cut short: the header counts " + std::to_string(file_.records) +
                      " records";
        throw read_error(fault::damaged,
                         describe(where) + ", at byte " + std::to_string(offset) + ": " + why);
    }

    /// Litter after the last record is common; one more whole record means a stale count.
    void check_end(std::string_view rest) const {
        if (rest.size() == file_.record_size && (rest[0] == ' ' || rest[0] == '*')) {
            throw read_error(fault::damaged,
                             "the header counts " + std::to_string(file_.records) +
                                 " records, but another follows at byte " +
                                 std::to_string(file_.size + file_.records * file_.record_size));
        }
    }

    void decode(detail::field_buffer& buffer, std::size_t row, std::string_view record,
                position where) {
        const detail::dbf_field& field = file_.fields[buffer.field()];
        const std::string_view bytes = detail::bytes_of(field, record);
        const bool null = detail::has_bit(record, field.null_bit);
        if (null || detail::is_blank(field.form, bytes)) {
            return buffer.put_blank(row, null || !is_xbase());
        }
        const auto checked = [&](auto parsed) {
            if (!parsed) {
                refuse_cell(where, buffer.field(), fault::damaged,
                            detail::excerpt(bytes) + " is not a " +
                                std::string(name_of(header()[buffer.field()].type)));
            }
            return *std::move(parsed);
        };
        const std::string_view content =
            is_in_memo_file(field) ? keep_memo(where, buffer.field(), bytes) : bytes;
        switch (buffer.type()) {
        case data_type::number:
            return buffer.put<double>(row, checked(detail::number_in(field.form, bytes)));
        case data_type::decimal:
            return buffer.put<decimal>(
                row, checked(decimal::parse(checked(detail::number_text(field.form, bytes)))));
        case data_type::logical: return buffer.put<bool>(row, detail::logical_in(bytes));
        case data_type::date:
            return buffer.put<calendar_date>(row,
                                             checked(detail::moment_in(field.form, bytes)).date);
        case data_type::timestamp:
            return buffer.put<timestamp>(row, checked(detail::moment_in(field.form, bytes)));
        case data_type::raw: return buffer.put<raw_view>(row, raw_view{content});
        default: break;
        }
        if (header()[buffer.field()].type != data_type::text) {
            return put_text(buffer, row, keep(checked(spell(field.form, content))));
        }
        put_text(buffer, row, field.form == storage::characters ? characters(bytes) : content);
    }

    /// Padded with spaces for Advantage, even where the writer used NULs; bare for the others.
    std::string_view characters(std::string_view bytes) {
        if (is_xbase() && !bytes.ends_with('\0')) {
            return bytes;
        }
        const std::string_view bare = detail::without_padding(bytes);
        return is_xbase() ? keep(std::string(bare).append(bytes.size() - bare.size(), ' ')) : bare;
    }

    std::string_view keep_memo(position where, std::size_t column, std::string_view pointer) {
        const std::string_view text = keep(memo(where, column, pointer));
        if (kept_size() - kept_before_row_ > options_.limits.row_size) {
            refuse_cell(where, column, fault::limit,
                        "the record's memos are longer than the limit of " +
                            std::to_string(options_.limits.row_size) + " bytes");
        }
        return text;
    }

    [[nodiscard]] std::string memo(position where, std::size_t column,
                                   std::string_view pointer) const {
        const auto block = detail::block_in(pointer);
        if (!block) {
            refuse_cell(where, column, fault::damaged,
                        detail::excerpt(pointer) + " is not a memo's block number");
        }
        try {
            return *block == 0 ? std::string() : memos_->read(*block);
        } catch (const read_error& failure) {
            refuse_cell(where, column, failure.cause(), failure.what());
        }
    }

    dbf_options options_;
    detail::window input_;
    std::filesystem::path path_;
    detail::dbf_header file_;
    std::optional<detail::memo_file> memos_;
    std::string why_no_memos_;
    std::uint64_t records_read_ = 0;
    std::size_t kept_before_row_ = 0;
    std::vector<std::pair<std::string_view, position>> rows_;
    std::string spelling_;
};

} // namespace dialex::table
