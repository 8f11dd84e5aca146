#pragma once

#include <dialex/core/data_type.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/numbers.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table::detail {

inline std::uint64_t little_endian(std::string_view bytes) noexcept {
    std::uint64_t number = 0;
    for (std::size_t i = bytes.size(); i-- > 0;) {
        number = number << 8U | byte_of(bytes[i]);
    }
    return number;
}

inline std::uint64_t big_endian(std::string_view bytes) noexcept {
    std::uint64_t number = 0;
    for (const char c : bytes) {
        number = number << 8U | byte_of(c);
    }
    return number;
}

/// How a field's bytes stand for its value.
enum class storage : std::uint8_t {
    characters,
    varchar,
    varbinary,
    digits,
    integer,
    currency,
    floating,
    logical,
    date,
    datetime,
    memo,
    blob,
    unknown,
};

constexpr storage storage_of(char letter, std::size_t width) noexcept {
    const auto sized = [width](std::size_t wanted, storage form) {
        return width == wanted ? form : storage::unknown;
    };
    switch (letter) {
    case 'C': return storage::characters;
    case 'V': return storage::varchar;
    case 'Q': return storage::varbinary;
    case 'N':
    case 'F': return storage::digits;
    case 'I':
    case '+': return width >= 1 && width <= 8 ? storage::integer : storage::unknown;
    case 'Y': return sized(8, storage::currency);
    case 'B': return width == 8 ? storage::floating : storage::blob;
    case 'L': return storage::logical;
    case 'D': return width >= 8 ? storage::date : storage::unknown;
    case 'T':
    case '@': return sized(8, storage::datetime);
    case 'M': return storage::memo;
    case 'G':
    case 'P':
    case 'W': return storage::blob;
    default: return storage::unknown;
    }
}

constexpr data_type type_stored_as(storage form) noexcept {
    switch (form) {
    case storage::characters:
    case storage::varchar:
    case storage::memo: return data_type::text;
    case storage::digits:
    case storage::integer:
    case storage::currency:
    case storage::floating: return data_type::number;
    case storage::logical: return data_type::logical;
    case storage::date: return data_type::date;
    case storage::datetime: return data_type::timestamp;
    default: return data_type::raw;
    }
}

struct dbf_field {
    std::string name;
    char letter = 0;
    storage form = storage::unknown;
    std::size_t offset = 0;
    std::size_t width = 0;
    std::size_t decimals = 0;
    /// Bits of the record, or npos: set for NULL, and for a length in the field's last byte.
    std::size_t null_bit = npos;
    std::size_t short_bit = npos;
};

struct dbf_header {
    static constexpr std::size_t prefix_size = 32;
    static constexpr std::size_t descriptor_size = 32;

    unsigned char version = 0;
    unsigned char language = 0;
    std::uint64_t records = 0;
    std::size_t size = 0;
    std::size_t record_size = 0;
    std::vector<dbf_field> fields;

    [[nodiscard]] bool is_visual_foxpro() const noexcept {
        return version >= 0x30 && version <= 0x32;
    }
};

inline bool is_adt(std::string_view head) noexcept {
    return head.starts_with(std::string_view("Advantage Table\0", 16));
}

inline bool is_dbf_version(char first) noexcept {
    constexpr std::string_view known =
        "\x02\x03\x04\x05\x30\x31\x32\x43\x63\x7B\x83\x8B\x8C\x8E\xB3\xCB\xE5\xEB\xF5\xFB";
    return known.find(first) != npos;
}

[[noreturn]] inline void fail_header(const std::string& why) {
    throw read_error(fault::damaged, "the header " + why);
}

/// Refuses the relatives of DBF that have another layout.
inline void check_dbf_format(std::string_view head) {
    const auto refuse = [](const char* why) { throw read_error(fault::unsupported, why); };
    if (is_adt(head)) {
        refuse("this is an Advantage ADT table, which is not supported; export it as DBF or CSV");
    }
    if (head.size() <= dbf_header::prefix_size) {
        fail_header("is cut short: the file has " + std::to_string(head.size()) + " bytes");
    }
    if (!is_dbf_version(head[0])) {
        refuse("this is not a DBF table: byte 0 is not a dBASE or FoxPro version");
    }
    const bool has_descriptor = head.size() > 43 && is_upper(head[43]);
    if (!has_descriptor && (byte_of(head[0]) & 7U) == 4) {
        refuse("this is a dBASE 7 table, which is not supported");
    }
    if (!has_descriptor && head[0] == 2) {
        refuse("this is a dBASE II table, which is not supported");
    }
    if (head[15] == 1) {
        refuse("the table is encrypted, which is not supported");
    }
}

/// Gives each field its offset. Clipper keeps a long text's high byte where the decimals belong,
/// and other writers leave litter there, so it counts only if the record has room for it.
inline void place_fields(dbf_header& header) {
    std::size_t wide_size = 1;
    for (const dbf_field& field : header.fields) {
        wide_size += field.width + (field.letter == 'C' ? field.decimals * 256 : 0);
    }
    std::size_t offset = 1;
    for (dbf_field& field : header.fields) {
        if (field.letter == 'C') {
            const std::size_t high = std::exchange(field.decimals, 0);
            field.width += wide_size <= header.record_size ? high * 256 : 0;
        }
        field.form = storage_of(field.letter, field.width);
        field.offset = std::exchange(offset, offset + field.width);
    }
    if (offset > header.record_size) {
        fail_header("gives a record " + std::to_string(header.record_size) +
                    " bytes (at byte 10), but its fields need " + std::to_string(offset));
    }
}

/// Hands out the bits of Visual FoxPro's hidden _NullFlags field, and drops that field.
inline void assign_flag_bits(dbf_header& header, const std::vector<bool>& nullable) {
    std::size_t bit = 0;
    std::size_t end = 0;
    for (const dbf_field& field : header.fields) {
        if (field.letter == '0') {
            bit = field.offset * 8;
            end = bit + field.width * 8;
        }
    }
    for (std::size_t i = 0; i < header.fields.size() && end != 0; ++i) {
        dbf_field& field = header.fields[i];
        if (field.form == storage::varchar || field.form == storage::varbinary) {
            field.short_bit = bit++;
        }
        if (nullable[i] && field.letter != '0') {
            field.null_bit = bit++;
        }
        if (bit > end) {
            fail_header("leaves no bit of _NullFlags for the field " + field.name);
        }
    }
    std::erase_if(header.fields, [](const dbf_field& field) { return field.letter == '0'; });
}

/// `head` is the file's first 65,535 bytes or more, or all of it.
inline dbf_header parse_dbf_header(std::string_view head) {
    check_dbf_format(head);
    dbf_header header;
    header.version = byte_of(head[0]);
    header.records = little_endian(head.substr(4, 4));
    header.size = little_endian(head.substr(8, 2));
    header.record_size = little_endian(head.substr(10, 2));
    header.language = byte_of(head[29]);
    if (header.size > head.size()) {
        fail_header("is cut short: it needs " + std::to_string(header.size) +
                    " bytes, but the file has " + std::to_string(head.size()));
    }
    std::vector<bool> nullable;
    std::size_t at = dbf_header::prefix_size;
    const auto ends_list = [&] { return head[at] == '\r' || (head[at] == 0 && head[at + 1] == 0); };
    for (; at + dbf_header::descriptor_size <= header.size && !ends_list();
         at += dbf_header::descriptor_size) {
        const std::string_view entry = head.substr(at, dbf_header::descriptor_size);
        const std::string_view name = entry.substr(0, 11).substr(0, entry.find('\0'));
        header.fields.push_back({.name = std::string(trimmed(name)),
                                 .letter = to_upper(entry[11]),
                                 .width = byte_of(entry[16]),
                                 .decimals = byte_of(entry[17])});
        nullable.push_back((byte_of(entry[18]) & 2U) != 0);
    }
    if (at > header.size || (at < header.size && head[at] != '\r' && head[at] != 0)) {
        fail_header("gives its own size as " + std::to_string(header.size) +
                    " (at byte 8), which is not where its fields end");
    }
    place_fields(header);
    assign_flag_bits(header, nullable);
    return header;
}

/// The Windows or DOS code page that a header's language byte stands for, or 0.
constexpr int code_page_of(unsigned char language) noexcept {
    constexpr std::array<std::pair<int, std::string_view>, 28> languages{{
        {437, "\x01\x09\x0B\x0D\x0F\x11\x15\x18\x19\x1B"},
        {620, "\x69"},
        {737, "\x6A\x86"},
        {850, "\x02\x0A\x0E\x10\x12\x14\x16\x1A\x1D\x25\x37"},
        {852, "\x1F\x22\x23\x40\x64\x87"},
        {857, "\x6B\x88"},
        {860, "\x24"},
        {861, "\x67"},
        {863, "\x1C\x6C"},
        {865, "\x08\x17\x66"},
        {866, "\x26\x65"},
        {874, "\x50\x7C"},
        {895, "\x68"},
        {932, "\x13\x7B"},
        {936, "\x4D\x7A"},
        {949, "\x4E\x79"},
        {950, "\x4F\x78"},
        {1250, "\xC8"},
        {1251, "\xC9"},
        {1252, "\x03\x57\x58\x59"},
        {1253, "\xCB"},
        {1254, "\xCA"},
        {1255, "\x7D"},
        {1256, "\x7E"},
        {1257, "\xCC"},
        {10000, "\x04"},
        {10007, "\x96"},
        {10029, "\x97"},
    }};
    for (const auto& [page, bytes] : languages) {
        if (bytes.find(static_cast<char>(language)) != npos) {
            return page;
        }
    }
    return 0;
}

} // namespace dialex::table::detail
