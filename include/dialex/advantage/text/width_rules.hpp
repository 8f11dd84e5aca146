#pragma once

#include <dialex/advantage/numbers/number_text.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/picture.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

/// How wide the text of each function is when its fields are full. NULL text takes that many zeros
/// in a key, so these are part of the key format.
namespace dialex::advantage::detail {

enum class width_rule : std::uint8_t {
    /// That of its value, or none for NULL.
    own,
    fixed,
    same,
    sum,
    widest,
    left,
    right,
    middle,
    spaces,
    copies,
    padded,
    number,
    date,
    moment,
    in_hex,
    in_base64,
    picture,
};

struct function_width {
    std::string_view name;
    width_rule rule = width_rule::own;
    int fixed = 0;
};

/// By name, so that a host's UPPER is as wide as the one that it hides.
[[DIALEX_DETAIL_COLD]] constexpr function_width width_of_function(std::string_view name) noexcept {
    using enum width_rule;
    constexpr function_width functions[]{
        // clang-format off
        {"UPPER", same}, {"UPPERW", same}, {"LOWER", same}, {"LOWERW", same}, {"REVERSE", same},
        {"LTRIM", same}, {"RTRIM", same}, {"TRIM", same}, {"ALLTRIM", same}, {"DESCEND", same},
        {"COLLATE", same}, {"IIF", widest}, {"IF", widest}, {"COALESCE", widest},
        {"LEFT", left}, {"RIGHT", right}, {"SUBSTR", middle}, {"SPACE", spaces}, {"REPEAT", copies},
        {"PAD", padded}, {"PADL", padded}, {"PADR", padded}, {"PADC", padded},
        {"STR", number}, {"STRZERO", number}, {"DTOC", date}, {"TTOC", moment},
        {"HEX2CHAR", in_hex}, {"BASE64ENCODE", in_base64}, {"TRANSFORM", picture},
        {"CHR", fixed, 1}, {"I2BIN", fixed, 2}, {"L2BIN", fixed, 4}, {"SOUNDEX", fixed, 4},
        {"DTOS", fixed, 8}, {"TIME", fixed, 8}, {"SYS", fixed, 7}, {"DAYNAME", fixed, 9},
        {"MONTHNAME", fixed, 9},
        // clang-format on
    };
    for (const function_width& each : functions) {
        if (equal_ignoring_case(each.name, name)) {
            return each;
        }
    }
    return {};
}

constexpr std::size_t at_most(std::size_t size, std::size_t bound) noexcept {
    return size < bound ? size : bound;
}

/// `first` is the width of the first argument; `a` and `b` are the values of the next two.
constexpr std::size_t width_by(const options& settings, width_rule rule, std::size_t first,
                               double a, double b) noexcept {
    const std::size_t count = to_size(a);
    switch (rule) {
    case width_rule::sum: return first + count;
    case width_rule::widest: return first < count ? count : first;
    case width_rule::left: return at_most(first, count);
    case width_rule::right: return a <= -1 ? first : at_most(first, count);
    case width_rule::middle:
        return at_most(a <= -1 ? at_most(first, to_size(-a))
                               : first - at_most(first, count == 0 ? 0 : count - 1),
                       to_size(b));
    case width_rule::copies: return saturating_product(first, count);
    case width_rule::number: return count == 0 ? 10 : count;
    case width_rule::date: return count == 1 ? 8 : settings.date_format.view().size();
    case width_rule::moment: return count == 1 ? 14 : count == 2 ? 6 : count == 3 ? 19 : 0;
    case width_rule::in_hex: return 2 * first;
    case width_rule::in_base64: return (first + 2) / 3 * 4;
    default: return count;
    }
}

/// No text is longer.
constexpr double bounded_width(std::size_t size) noexcept {
    return static_cast<double>(at_most(size, longest_text));
}

inline constexpr auto width_from = define<"(width)">(
    [](const options& settings, double rule, double first, double a, double b) noexcept {
        return bounded_width(
            width_by(settings, static_cast<width_rule>(to_size(rule)), to_size(first), a, b));
    },
    [](std::string_view text) noexcept { return bounded_width(text.size()); },
    [](raw_view raw) noexcept { return bounded_width(raw.bytes.size()); });

inline constexpr auto width_of_shape = define<"(width of shape)">([](double packed) noexcept {
    const number_shape shape = number_shape::unpack(packed);
    return bounded_width(static_cast<std::size_t>(shape.width) +
                         fraction_size(static_cast<std::size_t>(shape.scale)));
});

/// Of a text or a number that is `plain` bytes wide without a template. Signs such as ` CR` depend
/// on the value, and do not count.
inline constexpr auto width_of_picture =
    define<"(width of picture)">([](double plain, bool is_text, std::string_view spelt) noexcept {
        const picture form(spelt);
        const std::size_t size = form.layout.size();
        return size == 0 ? plain
                         : bounded_width(is_text && !form.has('R') ? at_most(size, to_size(plain))
                                                                   : size);
    });

inline constexpr auto zeros = define<"(zeros)">([](context work, double count) {
    return raw_view{repeat_bytes(work, {"\0", 1}, to_size(count))};
});

using width_rules = rules<width_from, width_of_shape, width_of_picture, zeros>;

} // namespace dialex::advantage::detail
