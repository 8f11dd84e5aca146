#pragma once

#include <dialex/support/text.hpp>

#include <cstddef>
#include <string>
#include <string_view>

namespace dialex::detail {

/// A text in a dialect that has several quotes and no escapes.
struct quoting {
    std::string_view quotes;
    /// The operator that joins texts, with its spaces.
    std::string_view joint;
    /// The bytes that no literal may hold, and the function that gives a byte by its code.
    std::string_view barred{};
    std::string_view byte_function{};

    /// One literal if that can be, and else several that are joined, in brackets.
    [[nodiscard]] std::string operator()(std::string_view text) const {
        std::string whole = take_piece(text);
        if (text.empty()) {
            return whole;
        }
        while (!text.empty()) {
            whole.append(joint).append(take_piece(text));
        }
        return '(' + whole + ')';
    }

private:
    /// The longest start of the text that can be written at once.
    std::string take_piece(std::string_view& text) const {
        const std::string_view allowed = first_bytes(text, text.find_first_of(barred));
        if (allowed.empty() && !text.empty()) {
            const int code = byte_of(text.front());
            text.remove_prefix(1);
            return std::string(byte_function).append("(").append(std::to_string(code)).append(")");
        }
        char quote = quotes.front();
        for (const char other : quotes) {
            quote = allowed.find(other) > allowed.find(quote) ? other : quote;
        }
        const std::string_view piece = first_bytes(allowed, allowed.find(quote));
        text.remove_prefix(piece.size());
        return std::string(1, quote).append(piece).append(1, quote);
    }
};

} // namespace dialex::detail
