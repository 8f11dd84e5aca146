#pragma once

#include <dialex/rows/schema.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/number_scanner.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/syntax/token.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>

namespace dialex::detail {

constexpr bool is_space(char c) noexcept {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

constexpr bool is_word_character(char c) noexcept {
    return is_letter(c) || is_digit(c) || c == '_';
}

/// Whether `text` starts with `word`, in any case.
constexpr bool starts_with_word(std::string_view text, std::string_view word) noexcept {
    const std::size_t size = word.size();
    if (text.size() < size) {
        return false;
    }
    for (std::size_t i = 0; i < size; ++i) {
        if (to_upper(text.data()[i]) != to_upper(word.data()[i])) {
            return false;
        }
    }
    return true;
}

/// The length of the number that `text` starts with, or 0: `digits[.digits]` or `.digits`.
/// A scientific one may also end in a bare point, and have an exponent.
constexpr std::size_t number_size(std::string_view text, bool scientific) noexcept {
    const std::string_view number = first_bytes(text, scan_number(text).size);
    if (scientific) {
        return number.size();
    }
    const std::string_view plain = first_bytes(number, number.find_first_of("eE"));
    return plain.size() - (plain.ends_with('.') ? 1 : 0);
}

/// The names of a table's fields, which a scanner may need in order to know where one ends.
struct known_names {
    std::span<const field_description> fields;
    /// Otherwise there is no table, and whatever any table would allow is allowed.
    bool has_table = true;
};

struct keyword {
    std::string_view spelling;
    token_kind kind;
    leaf_kind leaf = leaf_kind::null;
};

/// What the dialects' scanners share: a cursor over the text, and the tokens so far. Both parsers
/// read these tokens. A scanner knows from the last token whether an operand is due.
class scanner {
public:
    constexpr explicit scanner(std::string_view source)
        : chars_(source.data()), size_(source.size()) {
        tokens.reserve(std::is_constant_evaluated() ? 16 : size_ < 256 ? size_ / 2 + 4 : 128);
    }

    buffer<token> tokens;
    /// The field that the text names as its output, if any.
    std::string_view output_name;
    buffer<doubt> doubts;

protected:
    static constexpr std::string_view unclosed_text = "this text has no closing quote";

    /// The byte `ahead` of the cursor, or NUL past the end.
    [[nodiscard]] constexpr char peek(std::size_t ahead = 0) const noexcept {
        return at_ + ahead < size_ ? chars_[at_ + ahead] : '\0';
    }
    [[nodiscard]] constexpr std::string_view rest(std::size_t ahead = 0) const noexcept {
        return {chars_ + at_ + ahead, size_ - at_ - ahead};
    }
    [[nodiscard]] constexpr std::string_view next(std::size_t size,
                                                  std::size_t ahead = 0) const noexcept {
        return {chars_ + at_ + ahead, size};
    }
    [[nodiscard]] constexpr bool at_end(std::size_t ahead = 0) const noexcept {
        return at_ + ahead >= size_;
    }
    [[nodiscard]] constexpr std::size_t offset() const noexcept { return at_; }
    [[nodiscard]] constexpr bool stopped() const noexcept { return last_ >= token_kind::end; }
    [[nodiscard]] constexpr bool after_operand() const noexcept { return ends_operand(last_); }

    constexpr void skip(std::size_t size) noexcept { at_ += size; }

    /// The offset, from the cursor, of the first byte at or after `from` that fails `test`.
    template <class Test>
    [[nodiscard]] constexpr std::size_t span_of(Test test, std::size_t from = 0) const noexcept {
        while (at_ + from < size_ && test(chars_[at_ + from])) {
            ++from;
        }
        return from;
    }

    /// Takes the next `size` bytes as a token.
    [[DIALEX_DETAIL_NOINLINE]] constexpr token& add_token(token_kind kind, std::size_t size) {
        const place where{static_cast<std::uint32_t>(at_), static_cast<std::uint32_t>(at_ + size)};
        token& made = tokens.push_back({kind, leaf_kind::null, where, next(size)});
        at_ += size;
        last_ = kind;
        return made;
    }

    /// A leaf whose content leaves out `opening` and `closing` bytes of delimiters.
    [[DIALEX_DETAIL_NOINLINE]] constexpr token&
    emit_leaf(leaf_kind leaf, std::size_t size, std::size_t opening = 0, std::size_t closing = 0) {
        const std::string_view content = next(size - opening - closing, opening);
        token& made = add_token(token_kind::leaf, size);
        made.leaf = leaf;
        made.text = content;
        return made;
    }

    constexpr void emit_operator(const operator_entry& entry, std::size_t size) {
        add_token(entry.fixity == fixity::prefix ? token_kind::prefix : token_kind::infix, size)
            .entry = &entry;
    }

    constexpr void emit_invalid(std::size_t size, std::string_view cause) {
        add_token(token_kind::invalid, size).text = cause;
    }

    /// A word or one character that fits nowhere.
    constexpr void emit_stray() {
        add_token(token_kind::stray, is_word_character(peek()) ? span_of(is_word_character)
                                     : is_ascii(peek())        ? 1
                                                               : span_of(is_utf8_continuation, 1));
    }

    /// A name, or a call when a parenthesis comes after it, at offset `following`.
    constexpr void emit_name_or_call(std::size_t size, std::size_t following) {
        const std::string_view name = next(size);
        if (peek(following) == '(') {
            add_token(token_kind::call, following + 1).text = name;
        } else {
            emit_leaf(leaf_kind::name, size);
        }
    }

    /// Text between two of the byte at the cursor, with no escapes.
    constexpr void emit_quoted(bool one_line) {
        const char quote = peek();
        const std::size_t closing = span_of(
            [=](char c) { return c != quote && !(one_line && (c == '\n' || c == '\r')); }, 1);
        if (peek(closing) == quote) {
            emit_leaf(leaf_kind::text, closing + 1, 1, 1);
        } else {
            emit_invalid(closing, unclosed_text);
        }
    }

    constexpr bool scan_punctuation() {
        const char c = peek();
        if (c != '(' && c != ')' && c != ',') {
            return false;
        }
        add_token(c == '('   ? token_kind::open
                  : c == ')' ? token_kind::close
                             : token_kind::comma,
                  1);
        return true;
    }

    /// Takes the word of `word_size` bytes at the cursor if it is one of `keywords`.
    [[DIALEX_DETAIL_NOINLINE]] constexpr bool scan_keyword(std::span<const keyword> keywords,
                                                           std::size_t word_size) {
        const std::string_view word = next(word_size);
        for (const keyword& known : keywords) {
            if (known.spelling.size() == word_size && starts_with_word(word, known.spelling)) {
                add_token(known.kind, word_size).leaf = known.leaf;
                return true;
            }
        }
        return false;
    }

    /// The longest operator `ahead` of the cursor. One spelt in letters must be the whole word
    /// there, which is `word_size` long.
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr const operator_entry*
    match_operator(std::span<const operator_entry> table, fixity wanted, std::size_t word_size,
                   std::size_t ahead = 0) const noexcept {
        const char first = to_upper(peek(ahead));
        const bool word = is_letter(first);
        const operator_entry* best = nullptr;
        const operator_entry* const end = table.data() + table.size();
        for (const operator_entry* entry = table.data(); entry != end; ++entry) {
            if (*entry->spelling.data() == first && entry->fixity == wanted &&
                (!word || entry->spelling.size() == word_size) &&
                (is_none(best) || entry->spelling.size() > best->spelling.size()) &&
                starts_with_word(rest(ahead), entry->spelling)) {
                best = entry;
            }
        }
        return best;
    }

    /// Takes the operator at the cursor: infix after an operand, else prefix.
    constexpr bool scan_operator(std::span<const operator_entry> table, std::size_t word_size) {
        const operator_entry* const entry =
            match_operator(table, after_operand() ? fixity::infix : fixity::prefix, word_size);
        if (!is_none(entry)) {
            emit_operator(*entry, entry->spelling.size());
        }
        return !is_none(entry);
    }

    constexpr bool scan_number(bool scientific) {
        const std::size_t size = number_size(rest(), scientific);
        if (size != 0) {
            emit_leaf(leaf_kind::number, size);
        }
        return size != 0;
    }

private:
    const char* chars_;
    std::size_t size_;
    std::size_t at_ = 0;
    token_kind last_ = token_kind::statement_end;
};

} // namespace dialex::detail
