#pragma once

#include <dialex/rows/schema.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/records/options.hpp>
#include <dialex/values/data_type.hpp>

/// What a dialect sees of a stored field.
namespace dialex::table::detail {

inline column column_of(const stored_field& field, dialect reading) {
    return {.name = field.name,
            .type = type_stored_as(field.form),
            .remark = field.declaration + (field.null_bit != npos ? " NULL" : ""),
            .keeps_spelling =
                field.form == storage::digits_or_code && reading == dialect::micromine};
}

/// Where the dialect has no type like the field's, it gets the value's text.
inline data_type type_for_dialect(const stored_field& field, dialect reading) noexcept {
    const data_type stored = type_stored_as(field.form);
    const bool mvbasic = reading == dialect::mvbasic;
    if (stored == data_type::number) {
        return mvbasic || field.is_long ? data_type::decimal : stored;
    }
    const bool native = reading == dialect::advantage || stored == data_type::logical ||
                        (mvbasic && stored == data_type::date);
    return native ? stored : data_type::text;
}

inline field_traits traits_for_dialect(const stored_field& field, const record_options& options) {
    const bool xbase = options.dialect == dialect::advantage;
    const bool sized = field.form == storage::digits ||
                       (field.form == storage::characters && xbase && !field.is_utf16);
    return {.nullable = xbase ? field.is_nullable() || !options.null_words.empty()
                              : type_for_dialect(field, options.dialect) != data_type::text,
            .width = sized ? static_cast<int>(field.width) : 0,
            .decimals = sized ? static_cast<int>(field.decimals) : 0,
            .case_insensitive = field.ignores_case};
}

} // namespace dialex::table::detail
