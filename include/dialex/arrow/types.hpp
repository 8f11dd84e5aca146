#pragma once

#include <dialex/arrow/abi.hpp>
#include <dialex/arrow/decoders.hpp>
#include <dialex/arrow/formats.hpp>
#include <dialex/values/value.hpp>

#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ratio>
#include <string_view>
#include <system_error>

/// What each of Arrow's format strings means.
namespace dialex::arrow::detail {

/// What the buffers after the validity bitmap hold.
enum class layout : std::uint8_t { nothing, bits, fixed_width, offsets, views };

struct arrow_type {
    detail::layout layout = layout::nothing;
    /// Of a row in the first of those buffers.
    std::size_t width = 0;
    cell_type cells{};
    /// Null where the buffer is already an array of the cells.
    decoder decode = nullptr;
    /// For the types that can index a dictionary.
    decoder decode_indexes = nullptr;
    data_type field_type = data_type::any;
    int scale = 0;
    /// Valid data can fail to decode.
    bool may_fail = false;
    /// Arrow's name for it, if it is not supported.
    const char* unsupported = nullptr;
};

/// Doubles hold every integer but the 64-bit ones.
template <class T>
constexpr arrow_type number_type() noexcept {
    arrow_type made{layout::fixed_width, sizeof(T), cell_type_of<T>};
    made.field_type = std::integral<T> && sizeof(T) == 8 ? data_type::decimal : data_type::number;
    if constexpr (std::integral<T>) {
        made.decode_indexes = decode_each<index_at<T>>;
    }
    return made;
}

template <auto Cell>
constexpr arrow_type decoded_type(std::size_t width, layout kind = layout::fixed_width) noexcept {
    using cell = decltype(Cell(encoded_cells(), 0));
    return {kind,
            width,
            cell_type_of<cell>,
            decode_each<Cell>,
            nullptr,
            reader_of<cell>::described.type};
}

struct known_format {
    /// One that ends in a colon has parameters after it.
    std::string_view spelling;
    arrow_type type;
};

inline constexpr known_format known_formats[]{
    {"g", number_type<double>()},
    {"f", number_type<float>()},
    {"e", decoded_type<half_at>(2)},
    {"c", number_type<std::int8_t>()},
    {"C", number_type<std::uint8_t>()},
    {"s", number_type<std::int16_t>()},
    {"S", number_type<std::uint16_t>()},
    {"i", number_type<std::int32_t>()},
    {"I", number_type<std::uint32_t>()},
    {"l", number_type<std::int64_t>()},
    {"L", number_type<std::uint64_t>()},
    {"b", {layout::bits, 0, cell_type_of<bool>, decode_bits, nullptr, data_type::logical}},
    {"n", {layout::nothing, 0, cell_type_of<value>}},
    {"u", decoded_type<between_offsets_at<std::int32_t, std::string_view>>(4, layout::offsets)},
    {"U", decoded_type<between_offsets_at<std::int64_t, std::string_view>>(8, layout::offsets)},
    {"vu", decoded_type<viewed_at<std::string_view>>(16, layout::views)},
    {"z", decoded_type<between_offsets_at<std::int32_t, raw_view>>(4, layout::offsets)},
    {"Z", decoded_type<between_offsets_at<std::int64_t, raw_view>>(8, layout::offsets)},
    {"vz", decoded_type<viewed_at<raw_view>>(16, layout::views)},
    {"tdD", decoded_type<day_at>(4)},
    {"tdm", decoded_type<day_of_moment_at>(8)},
    {"tss:", decoded_type<moment_at<std::ratio<1>>>(8)},
    {"tsm:", decoded_type<moment_at<std::milli>>(8)},
    {"tsu:", decoded_type<moment_at<std::micro>>(8)},
    {"tsn:", decoded_type<moment_at<std::nano>>(8)},
    {"tts", decoded_type<time_at<std::int32_t, std::ratio<1>>>(4)},
    {"ttm", decoded_type<time_at<std::int32_t, std::milli>>(4)},
    {"ttu", decoded_type<time_at<std::int64_t, std::micro>>(8)},
    {"ttn", decoded_type<time_at<std::int64_t, std::nano>>(8)},
};

/// By the start of the format.
inline constexpr const char* unsupported_formats[][2]{
    {"+l", "list"},
    {"+L", "large_list"},
    {"+w:", "fixed_size_list"},
    {"+vl", "list_view"},
    {"+vL", "large_list_view"},
    {"+s", "struct"},
    {"+m", "map"},
    {"+ud:", "dense_union"},
    {"+us:", "sparse_union"},
    {"+r", "run_end_encoded"},
    {"tD", "duration"},
    {"ti", "interval"},
};

/// Takes a number, and the comma that may follow it, from a format's parameters.
inline bool take_parameter(std::string_view& rest, int& number) noexcept {
    const auto [end, fault] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
    rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
    rest.remove_prefix(rest.starts_with(',') ? 1 : 0);
    return fault == std::errc();
}

inline constexpr arrow_type unknown_type{.unsupported = "unknown"};

/// From the precision, the scale, and the bits unless they are 128.
inline arrow_type decimal_type(std::string_view parameters) noexcept {
    int precision = 0;
    int scale = 0;
    int bits = 128;
    if (!take_parameter(parameters, precision) || !take_parameter(parameters, scale) ||
        (!parameters.empty() && !take_parameter(parameters, bits)) || !parameters.empty()) {
        return unknown_type;
    }
    if (!is_decimal_exponent(-std::int64_t{scale})) {
        return {.unsupported = "decimal with so large a scale"};
    }
    arrow_type made = bits == 32    ? decoded_type<decimal_at<1>>(4)
                      : bits == 64  ? decoded_type<decimal_at<2>>(8)
                      : bits == 128 ? decoded_type<decimal_at<4>>(16)
                      : bits == 256 ? decoded_type<decimal_at<8>>(32)
                                    : unknown_type;
    made.scale = scale;
    made.may_fail = precision > 18;
    return made;
}

inline arrow_type type_named(std::string_view format) noexcept {
    for (const auto& [spelling, type] : known_formats) {
        if (spelling.ends_with(':') ? format.starts_with(spelling) : format == spelling) {
            return type;
        }
    }
    if (format.starts_with("d:")) {
        return decimal_type(format.substr(2));
    }
    if (format.starts_with("w:")) {
        format.remove_prefix(2);
        int width = 0;
        return take_parameter(format, width) && width >= 0 && format.empty()
                   ? decoded_type<fixed_bytes_at>(static_cast<std::size_t>(width))
                   : unknown_type;
    }
    for (const auto& [start, name] : unsupported_formats) {
        if (format.starts_with(start)) {
            return {.unsupported = name};
        }
    }
    return unknown_type;
}

inline std::string_view name_of_field(const ArrowSchema& field) noexcept {
    return field.name == nullptr ? "" : field.name;
}

/// The type of what a field's own buffers hold: indexes, if it has a dictionary.
inline arrow_type stored_type(const ArrowSchema& field, std::string_view name) {
    if (field.release == nullptr || field.format == nullptr) {
        refuse_field(name, "has a schema that is released");
    }
    return type_named(field.format);
}

/// The type of a field's values.
inline arrow_type value_type(const ArrowSchema& field) {
    const std::string_view name = field.release == nullptr ? "" : name_of_field(field);
    const arrow_type stored = stored_type(field, name);
    if (field.dictionary == nullptr) {
        return stored;
    }
    if (stored.decode_indexes == nullptr) {
        refuse_field(name, "has a dictionary whose indexes are not integers");
    }
    const arrow_type entries = stored_type(*field.dictionary, name);
    return field.dictionary->dictionary == nullptr
               ? entries
               : arrow_type{.unsupported = "dictionary of dictionaries"};
}

} // namespace dialex::arrow::detail
