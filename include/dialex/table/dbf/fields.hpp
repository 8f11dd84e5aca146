#pragma once

#include <dialex/table/numbers.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/records/layout.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// The field types of DBF's makers, who gave some letters more than one meaning.
namespace dialex::table::detail {

enum class dbf_family : std::uint8_t { dbase, dbase_7, visual_foxpro };

struct dbf_descriptor {
    static constexpr unsigned nullable = 2;
    static constexpr unsigned binary = 4;
    // Advantage's and Harbour's letters for UTF-16.
    static constexpr char nchar = '\x1A';
    static constexpr char nvarchar = '\x1B';
    static constexpr char nmemo = '\x1C';

    std::string name;
    char letter = 0;
    std::size_t width = 0;
    std::size_t decimals = 0;
    unsigned flags = 0;
};

inline dbf_descriptor parse_descriptor(std::string_view entry, dbf_family family) {
    const bool level_7 = family == dbf_family::dbase_7;
    const std::size_t name_size = level_7 ? 32 : 11;
    const std::string_view sizes = entry.substr(level_7 ? 33 : 16);
    dbf_descriptor field{.name = std::string(trimmed(before_nul(entry.substr(0, name_size)))),
                         .letter = to_upper(entry[name_size]),
                         .width = byte_of(sizes[0]),
                         .decimals = byte_of(sizes[1]),
                         .flags = level_7 ? 0U : byte_of(sizes[2])};
    if (field.letter == dbf_descriptor::nchar || field.letter == dbf_descriptor::nvarchar) {
        field.width += std::exchange(field.decimals, 0) * 256;
    }
    return field;
}

/// Clipper keeps a long text's high byte where the decimals belong, and other writers leave litter
/// there, so it counts only if the record has room for it.
inline void widen_long_texts(std::vector<dbf_descriptor>& fields, std::size_t record_size) {
    std::size_t wide_size = 0;
    for (const dbf_descriptor& field : fields) {
        wide_size += field.width + (field.letter == 'C' ? field.decimals * 256 : 0);
    }
    for (dbf_descriptor& field : fields) {
        if (field.letter == 'C') {
            const std::size_t high = std::exchange(field.decimals, 0);
            field.width += wide_size <= record_size ? high * 256 : 0;
        }
    }
}

/// `has_flags`: whether the table has a _NullFlags field, which holds the lengths of varchars.
inline storage storage_of(const dbf_descriptor& field, dbf_family family, bool has_flags) noexcept {
    const std::size_t width = field.width;
    const bool level_7 = family == dbf_family::dbase_7;
    const bool foxpro = family == dbf_family::visual_foxpro;
    const auto only_if = [](bool fits, storage form) { return fits ? form : storage::unknown; };
    const storage integer = only_if(width >= 1 && width <= 8, storage::integer);
    switch (field.letter) {
    case 'C': return storage::characters;
    case 'V':
        // To SIx, V(4) is an integer and V(3) a packed date.
        return foxpro || has_flags ? storage::varchar
               : width == 4        ? storage::integer
               : width == 3        ? storage::packed_date
                                   : storage::varchar;
    case 'Q':
        return foxpro || (field.flags & dbf_descriptor::binary) != 0 ? storage::bytes
                                                                     : storage::varchar;
    case 'N':
    case 'F': return storage::digits;
    case 'I':
    case '+': return level_7 ? only_if(width == 4, storage::sorted_integer) : integer;
    case '2':
    case '4':
    case 'Y': return integer;
    case '^': return only_if(width == 8, storage::unsigned_integer);
    case 'B': return width == 8 ? storage::floating : storage::blob;
    case 'O': return only_if(width == 8, level_7 ? storage::sorted_floating : storage::floating);
    case '8':
    case 'Z': return only_if(width == 8, storage::floating);
    case 'L': return storage::logical;
    case 'D':
        return width == 3 || width == 4 ? storage::julian_date : only_if(width >= 8, storage::date);
    case 'T': return width == 4 ? storage::time : only_if(width == 8, storage::foxpro_datetime);
    case '@':
    case '=': return only_if(width == 8, level_7 ? storage::counted_time : storage::datetime);
    case 'M': return storage::memo;
    case 'G':
    case 'P':
    case 'W': return storage::blob;
    case dbf_descriptor::nchar: return storage::characters;
    case dbf_descriptor::nvarchar: return only_if(width >= 2, storage::varchar);
    case dbf_descriptor::nmemo: return only_if(width == 4 || width == 10, storage::memo);
    default: return storage::unknown;
    }
}

inline std::string declaration_of(const dbf_descriptor& field) {
    const std::string letter(1, field.letter);
    const std::string type = field.letter == dbf_descriptor::nchar      ? "NChar"
                             : field.letter == dbf_descriptor::nvarchar ? "NVarChar"
                             : field.letter == dbf_descriptor::nmemo    ? "NMemo"
                             : field.letter > ' ' && field.letter <= '~'
                                 ? letter
                                 : "0x" + hex_text({letter});
    const std::string decimals = field.decimals > 0 ? "," + std::to_string(field.decimals) : "";
    return type + '(' + std::to_string(field.width) + decimals + ')';
}

inline stored_field stored_field_of(const dbf_descriptor& given, dbf_family family,
                                    bool has_flags) {
    stored_field field{.name = given.name,
                       .declaration = declaration_of(given),
                       .form = storage_of(given, family, has_flags),
                       .width = given.width,
                       .decimals = given.letter == 'Y' && given.width == 8 ? 4 : given.decimals};
    const bool is_integer =
        field.form == storage::integer || field.form == storage::unsigned_integer;
    field.is_long = field.decimals == 0 &&
                    (is_integer ? field.width > 6 : given.letter == 'N' && field.width > 15);
    field.is_utf16 = given.letter >= dbf_descriptor::nchar && given.letter <= dbf_descriptor::nmemo;
    // Outside Visual FoxPro the flags are often litter.
    field.may_be_binary =
        family == dbf_family::visual_foxpro && (given.flags & dbf_descriptor::binary) != 0;
    return field;
}

/// Lays the fields out after the deletion mark, and hands out the bits of the hidden _NullFlags.
inline std::vector<stored_field> place_fields(const std::vector<dbf_descriptor>& descriptors,
                                              dbf_family family) {
    std::size_t bit = 0;
    std::size_t end = 0;
    std::size_t offset = 1;
    for (const dbf_descriptor& given : descriptors) {
        if (given.letter == '0') {
            bit = offset * 8;
            end = bit + given.width * 8;
        }
        offset += given.width;
    }
    std::vector<stored_field> fields;
    offset = 1;
    for (const dbf_descriptor& given : descriptors) {
        stored_field field = stored_field_of(given, family, end != 0);
        field.offset = std::exchange(offset, offset + given.width);
        if (given.letter == '0') {
            continue;
        }
        if (end != 0 && (given.letter == 'V' || given.letter == 'Q')) {
            field.short_bit = bit++;
        }
        if (end != 0 && (given.flags & dbf_descriptor::nullable) != 0) {
            field.null_bit = bit++;
        }
        if (bit > end) {
            fail_header("leaves no bit of _NullFlags for the field " + field.name);
        }
        fields.push_back(std::move(field));
    }
    return fields;
}

} // namespace dialex::table::detail
