#pragma once

#include <dialex/check/rules/comparison.hpp>
#include <dialex/check/rules/ieee.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/micromine/options.hpp>
#include <dialex/optimise/number_shortcuts.hpp>
#include <dialex/optimise/text_shortcuts.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/number_scanner.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/iso_text.hpp>

#include <cstdint>
#include <span>
#include <string_view>

/// A number is finite, or NaN, which stands for NIL.
namespace dialex::micromine::detail {

inline constexpr double nil_number = not_a_number;

constexpr double finite_or_nil(double number) noexcept {
    return is_finite(number) ? number : nil_number;
}

constexpr double settle(op /*operation*/, double result, double /*right*/) noexcept {
    return finite_or_nil(result);
}

constexpr std::string_view without_outer_blanks(std::string_view text) noexcept {
    while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) {
        text.remove_prefix(1);
    }
    while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) {
        text.remove_suffix(1);
    }
    return text;
}

[[DIALEX_DETAIL_NOINLINE]] constexpr double number_in_any_text(std::string_view text) noexcept {
    text = without_outer_blanks(text);
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
    if (text.empty() || scan_number(text).size != text.size()) {
        return nil_number;
    }
    return finite_or_nil(negative ? -parse_double(text) : parse_double(text));
}

/// NIL unless all of the text, less outer blanks, is a number with an optional sign.
constexpr double number_in(std::string_view text) noexcept {
    const plain_number plain = scan_plain_number(text);
    return plain.found ? to_double({plain.digits, -plain.places, false}) : number_in_any_text(text);
}

inline constexpr auto conversions = define<op::convert>(
    [](context building, double number) {
        char digits[32]{};
        return is_nan(number) ? std::string_view() : building.copy(format_general(number, digits));
    },
    [](double number) noexcept { return absolute(number) > 0; },
    [](std::string_view text) noexcept { return number_in(text); },
    [](std::string_view text) noexcept {
        return !text.empty() && !equal_ignoring_case(text, "false");
    },
    [](bool truth) noexcept { return truth ? 1.0 : 0.0; },
    [](bool truth) noexcept { return std::string_view(truth ? "1" : "0"); });

/// The head of a date's ISO form, and so of a timestamp's.
constexpr double iso_head_of(calendar_date when) noexcept {
    const auto year = static_cast<std::uint32_t>(when.year());
    const std::uint64_t digits = std::uint64_t{four_digit_bytes(year)} << 24U |
                                 four_digit_bytes(static_cast<std::uint32_t>(when.month()));
    constexpr std::uint64_t pattern = text_head::of("0000-00").bytes();
    constexpr double empty = text_head::of("").number();
    return pick(when.empty(), empty, text_head::of(digits | pattern, 10).unless(year - 1 >= 9999));
}

inline constexpr auto date_head =
    helper<"(date head)">(heavy([](calendar_date when) noexcept { return iso_head_of(when); }));
inline constexpr auto timestamp_head =
    helper<"(timestamp head)">([](timestamp when) noexcept { return iso_head_of(when.date); });

template <const auto& Head>
[[DIALEX_DETAIL_COLD]] constexpr stand_in iso_shortcut(rewriter& out, stand_in_kind wanted,
                                                       std::span<const value_id> in) {
    constexpr std::int32_t longest = 23;
    return wanted == stand_in_kind::head
               ? built_head(out, always, out.call<options>(Head, in[0]), longest)
               : stand_in{};
}

/// What the host's values are to this dialect.
inline constexpr auto admission = define<"(admit)">(
    ieee_identity<settle>{}, [](decimal exact) noexcept { return exact.to_double(); },
    [](raw_view raw) noexcept { return raw.bytes; },
    with_shortcut<iso_shortcut<date_head>>(iso_conversion<options, calendar_date>{}),
    with_shortcut<iso_shortcut<timestamp_head>>(iso_conversion<options, timestamp>{}),
    iso_conversion<options, time_of_day>{});

inline constexpr auto nil_test =
    define<"(is nil)">([](double number) noexcept { return is_nan(number); });
inline constexpr auto empty_test =
    define<"(is empty)">([](std::string_view text) noexcept { return text.empty(); });

/// A cell of only blanks is NIL, and so "" as text.
inline constexpr auto cell_text = define<"(cell text)">([](std::string_view cell) noexcept {
    return without_outer_blanks(cell).empty() ? std::string_view() : cell;
});

inline constexpr auto add_operator =
    define<op::add>(ieee_arithmetic<op::add, settle>{},
                    with_shortcut<join_shortcut<options>>(
                        [](context building, std::string_view a, std::string_view b) {
                            return building.concatenate(a, b);
                        }),
                    [](bool a, bool b) noexcept { return a || b; });

inline constexpr auto subtract_operator = define<op::subtract>(
    ieee_arithmetic<op::subtract, settle>{}, [](bool a, bool b) noexcept { return !(a || b); });

inline constexpr auto multiply_operator = define<op::multiply>(
    ieee_arithmetic<op::multiply, settle>{}, [](bool a, bool b) noexcept { return a && b; });

inline constexpr auto divide_operator = define<op::divide>(
    ieee_arithmetic<op::divide, settle>{}, [](bool a, bool b) noexcept { return !(a && b); });

inline constexpr auto modulo_operator =
    define<op::modulo>(with_shortcut<remainder_shortcut<options, unless_finite::goes_on>>(
        [](double a, double b) noexcept {
            return b == 0 || is_nan(a) || is_nan(b) ? nil_number : remainder_of(a, b);
        }));

inline constexpr auto power_operator = define<op::power>([](double base, double exponent) noexcept {
    return is_nan(base) || is_nan(exponent) ? nil_number : finite_or_nil(raise_to(base, exponent));
});

inline constexpr auto negate_operator = define<op::negate>([](double n) noexcept { return -n; });
inline constexpr auto plus_operator = define<op::unary_plus>([](double n) noexcept { return n; });
inline constexpr auto not_operator = define<op::logical_not>([](bool b) noexcept { return !b; });
inline constexpr auto text_operator =
    define<op::to_text>([](std::string_view text) noexcept { return text; });

/// The operands are already of the context type. What NIL does beyond NaN is the checker's.
template <op Relation>
inline constexpr auto comparison = define<Relation>(ieee_comparison<Relation>{},
                                                    byte_comparison<Relation, options>{},
                                                    natural_comparison<Relation, bool>{});

using operator_rules =
    rules<conversions, admission, nil_test, empty_test, cell_text, add_operator, subtract_operator,
          multiply_operator, divide_operator, modulo_operator, power_operator, negate_operator,
          plus_operator, not_operator, text_operator, comparison<op::equal>, comparison<op::less>,
          comparison<op::less_equal>, comparison<op::greater>, comparison<op::greater_equal>>;

/// What the shortcuts call.
using helper_rules = joined_rules<text_helpers::common, text_helpers::for_parts,
                                  number_helpers::common, rules<date_head, timestamp_head>>;

} // namespace dialex::micromine::detail
