#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pattern.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// The conversion codes whose result follows from a test of the value: B, L, P, R and S.
namespace dialex::mvbasic::detail {

struct truth_code {
    static constexpr bool write(builder& out, context ctx, std::string_view text, direction way) {
        if (way == direction::output) {
            out.append(is_true(ctx.options(), text) ? 'Y' : 'N');
            return true;
        }
        const bool yes = equal_ignoring_case(text, "Y");
        if (!yes && !equal_ignoring_case(text, "N")) {
            return write_unchanged(out, text);
        }
        out.append(yes ? '1' : '0');
        return true;
    }
};

/// Keeps a text whose length is within bounds. With none it gives the length.
struct length_code {
    std::size_t shortest = 0;
    std::size_t longest = 0;

    /// Reads what follows the L.
    static constexpr std::optional<length_code> parse(code_reader code) noexcept {
        const std::size_t first = clamped_size(code.take_number().value_or(0));
        if (!code.take(",")) {
            return code.whole(length_code{0, first});
        }
        const std::optional<std::int64_t> second = code.take_number();
        return second ? code.whole(length_code{first, clamped_size(*second)}) : std::nullopt;
    }

    constexpr bool write(builder& out, context /*ctx*/, std::string_view text,
                         direction /*way*/) const {
        if (shortest == 0 && longest == 0) {
            out.append(decimal_text(text.size()).view());
        } else if (text.size() >= shortest && text.size() <= longest) {
            out.append(text);
        }
        return true;
    }
};

/// `n,m`: the numbers from n to m.
struct range_test {
    decimal least;
    decimal greatest;

    static constexpr std::optional<range_test> take(code_reader& code) noexcept {
        constexpr auto in_number = [](char c) { return is_digit(c) || c == '.' || c == '-'; };
        const std::optional<decimal> from = decimal::parse(code.take_while(in_number));
        const std::optional<decimal> to =
            code.take(",") ? decimal::parse(code.take_while(in_number)) : std::nullopt;
        return from && to ? std::optional(range_test{*from, *to}) : std::nullopt;
    }

    [[nodiscard]] constexpr bool passes(context ctx, std::string_view text) const {
        workspace_of(ctx).spend(text.size());
        const std::optional<decimal> number = numeric_value(ctx.options(), text);
        return number && *number >= least && *number <= greatest;
    }
};

/// `(pattern)`: the texts that it matches.
struct pattern_test {
    std::string_view pattern;

    static constexpr std::optional<pattern_test> take(code_reader& code) noexcept {
        if (!code.take("(")) {
            return std::nullopt;
        }
        const std::string_view from = code.rest();
        while (!code.done()) {
            if (code.take(")")) {
                return pattern_test{first_bytes(from, from.size() - code.rest().size() - 1)};
            }
            if (code.rest().front() == '\\' || !code.take_quoted()) {
                code.take_bytes(1);
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] constexpr bool passes(context ctx, std::string_view text) const {
        return pattern_matcher(ctx, text, 0).match(pattern).has_value();
    }
};

/// Keeps a value that passes one of some tests, which `;` or `/` divide.
template <class Test>
struct keeping_code {
    std::string_view tests;

    /// Reads what follows the R or the P.
    static constexpr std::optional<keeping_code> parse(code_reader code) noexcept {
        const keeping_code made{code.rest()};
        do {
            if (!Test::take(code)) {
                return std::nullopt;
            }
        } while (code.take(";") || code.take("/"));
        return code.whole(made);
    }

    constexpr bool write(builder& out, context ctx, std::string_view text,
                         direction /*way*/) const {
        charge_parsing(ctx, tests);
        for (code_reader code(tests); const std::optional<Test> test = Test::take(code);
             code.take_bytes(1)) {
            if (test->passes(ctx, text)) {
                out.append(text);
                break;
            }
        }
        return true;
    }
};

/// `S;a;b`: b for "" and zero, and a for any other value.
struct choice_code {
    /// None stands for the value itself.
    std::optional<std::string_view> choices[2];

    /// Reads what follows the S. A choice is quoted, or `*`, or left out.
    static constexpr std::optional<choice_code> parse(code_reader code) noexcept {
        choice_code made{{"", ""}};
        for (std::optional<std::string_view>& choice : made.choices) {
            if (code.take(";")) {
                choice =
                    code.take("*") ? std::nullopt : std::optional(code.take_quoted().value_or(""));
            }
        }
        return code.whole(made);
    }

    constexpr bool write(builder& out, context ctx, std::string_view text,
                         direction /*way*/) const {
        const bool zero = text.empty() || numeric_value(ctx.options(), text) == decimal{};
        out.append(choices[zero ? 1 : 0].value_or(text));
        return true;
    }
};

} // namespace dialex::mvbasic::detail
