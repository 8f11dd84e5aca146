#pragma once

#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/codes/base_codes.hpp>
#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/condition_codes.hpp>
#include <dialex/mvbasic/codes/date_codes.hpp>
#include <dialex/mvbasic/codes/masked_decimal.hpp>
#include <dialex/mvbasic/codes/text_codes.hpp>
#include <dialex/mvbasic/codes/time_codes.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>

namespace dialex::mvbasic::detail {

/// What STATUS gives.
enum class conversion_status : std::uint8_t { good, bad_data, bad_code };

/// The empty code, or one that we do not know.
struct idle_code {
    bool is_known = false;

    static constexpr bool write(builder& out, context /*ctx*/, std::string_view text,
                                direction /*way*/) {
        out.append(text);
        return true;
    }
};

using single_code =
    std::variant<idle_code, date_code, time_code, decimal_code, base_code, character_code,
                 excerpt_code, sound_of_code, truth_code, length_code, keeping_code<range_test>,
                 keeping_code<pattern_test>, choice_code>;

template <class Code>
constexpr single_code or_unknown(const std::optional<Code>& parsed) noexcept {
    return parsed ? single_code(*parsed) : single_code();
}

/// Reads what follows the M.
constexpr single_code parse_masked_code(code_reader code) noexcept {
    switch (code.done() ? '\0' : to_upper(code.take_bytes(1).front())) {
    case 'D':
    case 'R': return or_unknown(decimal_code::parse(code, true));
    case 'L': return or_unknown(decimal_code::parse(code, false));
    case 'T': return or_unknown(time_code::parse(code));
    case 'B': return or_unknown(base_code::parse(code, {1}));
    case 'O': return or_unknown(base_code::parse(code, {3}));
    case 'X': return or_unknown(base_code::parse(code, hexadecimal));
    case 'C':
        if (const std::optional<character_code> characters = character_code::parse(code)) {
            return *characters;
        }
        return or_unknown(base_code::parse_pair(code));
    default: return {};
    }
}

[[DIALEX_DETAIL_NOINLINE]] constexpr single_code parse_single_code(std::string_view text) noexcept {
    if (text.empty()) {
        return idle_code{true};
    }
    const code_reader code(text.substr(1));
    switch (to_upper(text.front())) {
    case 'B': return or_unknown(code.whole(truth_code{}));
    case 'D': return or_unknown(date_code::parse(code));
    case 'G': return or_unknown(excerpt_code::parse_group(code));
    case 'L': return or_unknown(length_code::parse(code));
    case 'M': return parse_masked_code(code);
    case 'P': return or_unknown(keeping_code<pattern_test>::parse(code));
    case 'R': return or_unknown(keeping_code<range_test>::parse(code));
    case 'S': return code.done() ? sound_of_code{} : or_unknown(choice_code::parse(code));
    case 'T': return or_unknown(excerpt_code::parse_substring(code));
    default: return {};
    }
}

constexpr bool is_known(const single_code& code, direction way) noexcept {
    if (std::holds_alternative<date_code>(code)) {
        return way == direction::output || std::get<date_code>(code).can_read();
    }
    return !std::holds_alternative<idle_code>(code) || std::get<idle_code>(code).is_known;
}

/// A code of OCONV and ICONV, or several joined by @VM, which apply in turn. The first is read once
/// for any number of values. If any is unknown, nothing changes.
class conversion_code {
public:
    [[DIALEX_DETAIL_NOINLINE]] constexpr explicit conversion_code(std::string_view text) noexcept
        : later_(text), first_(take_code(later_)) {}

    [[nodiscard]] constexpr bool is_known(direction way) const noexcept {
        bool known = detail::is_known(first_, way);
        for (std::string_view rest = later_; known && !rest.empty();) {
            known = detail::is_known(take_code(rest), way);
        }
        return known;
    }

    /// Whether it rounds or truncates a number by a rule of its own.
    [[nodiscard]] constexpr bool computes() const noexcept {
        return std::holds_alternative<date_code>(first_) ||
               std::holds_alternative<time_code>(first_) ||
               std::holds_alternative<decimal_code>(first_);
    }

    /// For output.
    [[nodiscard]] constexpr quick_code quick() const noexcept {
        return !later_.empty()                             ? quick_code{}
               : std::holds_alternative<date_code>(first_) ? std::get<date_code>(first_).quick()
               : std::holds_alternative<decimal_code>(first_)
                   ? std::get<decimal_code>(first_).quick()
                   : quick_code{};
    }

    /// The day that it gives on input, if it reads dates and the text is one with a year.
    [[nodiscard]] constexpr std::optional<std::int64_t>
    day_without_clock(std::string_view text) const noexcept {
        return later_.empty() && std::holds_alternative<date_code>(first_)
                   ? std::get<date_code>(first_).day_without_clock(text)
                   : std::nullopt;
    }

    /// A code that the value does not suit is the last to apply.
    [[DIALEX_DETAIL_NOINLINE]] constexpr conversion_status
    write(builder& out, context ctx, std::string_view text, direction way) const {
        charge_parsing(ctx, later_);
        if (!is_known(way)) {
            out.append(text);
            return conversion_status::bad_code;
        }
        const std::size_t start = out.size();
        bool suited = apply(first_, out, ctx, text, way);
        for (std::string_view rest = later_; suited && !rest.empty();) {
            text = ctx.copy(skip_bytes(out.view(), start));
            out.truncate(start);
            suited = apply(take_code(rest), out, ctx, text, way);
        }
        return suited ? conversion_status::good : conversion_status::bad_data;
    }

private:
    static constexpr single_code take_code(std::string_view& codes) noexcept {
        const std::string_view first = first_bytes(codes, find_byte(codes, value_mark));
        codes = skip_bytes(codes, first.size() + 1);
        return parse_single_code(first);
    }

    [[DIALEX_DETAIL_NOINLINE]] static constexpr bool apply(const single_code& code, builder& out,
                                                           context ctx, std::string_view text,
                                                           direction way) {
        return std::visit([&](const auto& kind) { return kind.write(out, ctx, text, way); }, code);
    }

    std::string_view later_;
    single_code first_;
};

} // namespace dialex::mvbasic::detail
