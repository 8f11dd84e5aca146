#pragma once

#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

/// Cells that are nearly numbers, or could be two.
namespace dialex::table::detail {

/// The point or comma of 12.480 or 1,234, which may mark decimals or thousands; else 0.
inline char ambiguous_mark(std::string_view text) noexcept {
    if (text.size() < 5 || is_digit(text[text.size() - 4])) {
        return 0;
    }
    static_cast<void>(take(text, "-") || take(text, "+") || take(text, "\xE2\x88\x92"));
    const std::string_view whole = take_while(text, is_digit);
    const bool fits = !whole.empty() && whole.size() <= 3 && whole[0] != '0' && text.size() == 4 &&
                      (text[0] == '.' || text[0] == ',') && is_all_digits(text.substr(1));
    return fits ? text[0] : '\0';
}

/// Digits that a number would not keep: 0071, a telephone's +447700900123, a long serial number.
inline bool is_code(std::string_view text) noexcept {
    if (take(text, "+")) {
        return text.size() >= 8 && is_all_digits(text);
    }
    return (text.size() > 15 || (text.size() > 1 && text[0] == '0')) && is_all_digits(text);
}

/// As `plain_number`, but spaces may separate thousands beside a decimal point too.
inline std::optional<std::string> plain_spaced_number(std::string_view text, char decimal_mark) {
    auto plain = plain_number(text, decimal_mark);
    if (plain || decimal_mark != '.' || text.find(' ') == npos || text.find(',') != npos) {
        return plain;
    }
    std::string grouped(text);
    std::replace(grouped.begin(), grouped.end(), ' ', ',');
    return plain_number(grouped, '.');
}

/// A number with a currency, a unit or an accountant's minus: $12, EUR 12, 12 kg, 12%, (12), 12-.
struct decorated_number {
    std::string_view number;
    std::string_view unit;
    bool is_negative = false;
};

inline bool is_unit(std::string_view text) noexcept {
    constexpr std::string_view known =
        " $ US$ A$ C$ R$ % * \xE2\x82\xAC \xC2\xA3 \xC2\xA5 \xE2\x82\xB9 \xE2\x82\xBD \xE2\x82\xA9"
        " \xC2\xB0 \xC2\xB0\x43 \xC2\xB0\x46 USD EUR GBP CHF JPY CNY AUD CAD NZD SEK NOK DKK PLN "
        "CZK"
        " HUF RUB INR BRL MXN ZAR HKD SGD KRW TRY kr kr. Fr. Rs Rs. z\xC5\x82 K\xC4\x8D mm cm m km "
        "ft"
        " mg g kg t lb lbs oz ml l ppm ppb g/t pct pcs ms min h kW kWh kB MB GB ";
    if (text.empty() || text.size() > 4 || text.find(' ') != npos) {
        return false;
    }
    for (std::size_t i = known.find(text); i != npos; i = known.find(text, i + 1)) {
        if (known[i - 1] == ' ' && known[i + text.size()] == ' ') {
            return true;
        }
    }
    return false;
}

inline std::optional<decorated_number> scan_decorated(std::string_view text) noexcept {
    decorated_number found;
    if (text.size() > 2 && text.front() == '(' && text.back() == ')') {
        found.is_negative = true;
        text = text.substr(1, text.size() - 2);
    }
    const std::size_t first = text.find_first_of("0123456789");
    if (first == npos) {
        return std::nullopt;
    }
    const std::size_t end = text.find_last_of("0123456789") + 1;
    std::string_view before = text.substr(0, first);
    std::string_view after = text.substr(end);
    found.number = text.substr(first, end - first);
    const bool has_minus = take(before, "-") || take(after, "-");
    if (before.ends_with('-') && !has_minus) {
        before.remove_suffix(1);
        found.is_negative = true;
    }
    found.is_negative = found.is_negative || has_minus;
    found.unit = trimmed(before.empty() ? after : before);
    take(found.unit, "\xC2\xA0");
    if (found.unit.ends_with("\xC2\xA0")) {
        found.unit.remove_suffix(2);
    }
    const bool fits = found.unit.empty() ? found.is_negative : is_unit(found.unit);
    return fits && (before.empty() || after.empty()) ? std::optional(found) : std::nullopt;
}

/// Whether a cell that is no plain number is meant as one.
inline bool is_near_number(std::string_view text) {
    const bool is_full_width = text.size() > 2 && text.starts_with("\xEF\xBC") &&
                               byte_of(text[2]) >= 0x90 && byte_of(text[2]) <= 0x99;
    const auto decorated = scan_decorated(text);
    return is_full_width || (decorated && (plain_spaced_number(decorated->number, '.') ||
                                           plain_number(decorated->number, ',')));
}

} // namespace dialex::table::detail
