#pragma once

#include <dialex/table/numbers.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace dialex::table::detail {

inline bool is_adt(std::string_view head) noexcept {
    return head.starts_with(std::string_view("Advantage Table\0", 16));
}

struct adt_type {
    std::uint64_t code;
    std::string_view name;
    /// Unknown where no table or description has shown how the type's values and NULL are stored.
    storage form = storage::unknown;
    /// 0 for any.
    std::size_t width = 0;
};

inline constexpr std::uint64_t adt_money = 18;
inline constexpr std::uint64_t adt_caseless_text = 20;

inline constexpr std::array<adt_type, 28> adt_types{{
    {1, "Logical", storage::logical, 1},
    {2, "Numeric", storage::digits},
    {3, "Date", storage::julian_date, 4},
    {4, "Character", storage::characters},
    {5, "Memo", storage::memo, 9},
    {6, "Binary", storage::blob, 9},
    {7, "Image", storage::blob, 9},
    {8, "VarChar"},
    {9, "ShortDate"},
    {10, "Double", storage::floating, 8},
    {11, "Integer", storage::integer, 4},
    {12, "ShortInt", storage::integer, 2},
    {13, "Time", storage::time, 4},
    {14, "TimeStamp", storage::datetime, 8},
    {15, "AutoIncrement", storage::unsigned_integer, 4},
    {16, "Raw"},
    {17, "CurDouble", storage::floating, 8},
    {adt_money, "Money", storage::integer, 8},
    {19, "LongInt"},
    {adt_caseless_text, "CICharacter", storage::characters},
    {21, "RowVersion", storage::unsigned_integer, 8},
    {22, "ModTime", storage::datetime, 8},
    {23, "VarChar"},
    {24, "VarBinary"},
    {26, "NChar"},
    {27, "NVarChar"},
    {28, "NMemo"},
    {29, "GUID"},
}};

/// For the other forms, NULL is what `is_blank` finds.
inline std::string adt_null_mark(const stored_field& field) {
    switch (field.form) {
    case storage::characters: return std::string().append(field.width, '\0');
    case storage::memo:
    case storage::blob: return std::string().append(8, '\0');
    case storage::integer: return least_integer(field.width);
    case storage::floating: return {"\x20\0\0\0\0\0\0\x80", 8};
    case storage::time: return "\xFF\xFF\xFF\xFF";
    default: return {};
    }
}

inline stored_field parse_adt_field(std::string_view entry) {
    const std::uint64_t code = little_endian(entry.substr(129, 2));
    stored_field field{.name = std::string(trimmed(before_nul(entry.substr(0, 128)))),
                       .declaration = "number " + std::to_string(code),
                       .offset = little_endian(entry.substr(131, 4)),
                       .width = little_endian(entry.substr(135, 2)),
                       .blank_is_null = true,
                       .ignores_case = code == adt_caseless_text};
    for (const adt_type& type : adt_types) {
        if (type.code != code) {
            continue;
        }
        field.form = type.width == 0 || type.width == field.width ? type.form : storage::unknown;
        field.decimals = code == adt_money               ? 4
                         : field.form == storage::digits ? byte_of(entry[139])
                                                         : 0;
        const std::string decimals = field.decimals > 0 ? "," + std::to_string(field.decimals) : "";
        const bool is_compressed = type.width == 9 && field.width == 16;
        field.declaration = type.name;
        if (is_compressed) {
            field.declaration += " (compressed)";
        } else if (type.width != field.width) {
            field.declaration += '(' + std::to_string(field.width) + decimals + ')';
        }
    }
    field.is_long = (field.form == storage::unsigned_integer && field.width == 8) ||
                    (field.form == storage::digits && field.decimals == 0 && field.width > 15);
    return field;
}

inline record_layout read_adt_header(window& input, const limits& most) {
    constexpr std::size_t prefix_size = 400;
    constexpr std::size_t entry_size = 200;
    constexpr std::size_t record_prefix_size = 5;
    if (!is_adt(input.bytes())) {
        throw read_error(fault::unsupported,
                         "this is not an ADT table: it does not start with \"Advantage Table\"");
    }
    std::string_view head = whole_header(input, prefix_size);
    record_layout layout;
    layout.records = little_endian(head.substr(24, 4));
    layout.header_size = little_endian(head.substr(32, 4));
    layout.record_size = little_endian(head.substr(36, 4));
    layout.count_may_omit_deleted = true;
    layout.live_marks = {"\0\x04", 2};
    layout.deleted_marks = "\x01\x05";
    layout.memos = memo_form::advantage;
    const std::size_t count = little_endian(head.substr(358, 2));
    const std::string suspicion = ": the table is damaged, or encrypted, which is not supported";
    if (count == 0 || layout.header_size < prefix_size + count * entry_size) {
        fail_header("gives " + std::to_string(count) + " fields in " +
                    std::to_string(layout.header_size) + " bytes" + suspicion);
    }
    check_limit(count, most.columns, "fields");
    check_limit(layout.header_size, (std::max)(most.row_size, read_size), "bytes of its own");
    head = whole_header(input, layout.header_size);
    std::size_t needed = record_prefix_size;
    for (std::size_t i = 0; i < count; ++i) {
        stored_field& field = layout.fields.emplace_back(
            parse_adt_field(head.substr(prefix_size + i * entry_size, entry_size)));
        needed += field.width;
        if (field.offset < record_prefix_size || field.offset + field.width > layout.record_size ||
            needed > layout.record_size) {
            fail_header("puts field " + std::to_string(i + 1) + " outside its record of " +
                        std::to_string(layout.record_size) + " bytes" + suspicion);
        }
        check_limit(needed, most.row_size, "bytes in a record");
        field.null_mark = adt_null_mark(field);
    }
    return layout;
}

} // namespace dialex::table::detail
