#pragma once

#include <dialex/mvbasic/codes/format.hpp>
#include <dialex/mvbasic/operators/table.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/token_passes.hpp>
#include <dialex/mvbasic/words.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/scanner.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::mvbasic::detail {

/// Scans one expression, or several divided by `;`, in which every `=` compares.
///
/// A `<` is less-than until a `>` shows that it opened an extraction. Candidates wait on the
/// stack of brackets, and anything that an index cannot hold drops those at its depth. So each
/// is settled without reading anything twice.
class scanner : public dialex::detail::scanner {
public:
    static constexpr foreign_habit habits[]{
        {"==", "write `=` to compare"},
        {"!=", "write `#` or `<>` for \"not equal\"; `!` means OR"},
        {"&&", "write `AND` or a single `&`"},
        {"|", "write `OR` or `!`"},
        {".AND.", "write `AND`"},
        {".OR.", "write `OR`"},
        {"%", "use MOD(a, b) for a remainder"},
        {"!", "`!` means OR; use NOT(x) to negate"},
    };

    constexpr scanner(std::string_view source, const options& settings, known_names /*names*/,
                      bool statements = false)
        : dialex::detail::scanner(source), statements_(statements),
          conventional_(settings.conventional_order), starting_(statements) {
        while (!stopped()) {
            if (starting_) {
                begin_statement();
            }
            const std::size_t blanks = after_blanks(0);
            on_new_line_ = span_of([](char c) { return c == ' ' || c == '\t'; }) < blanks;
            skip(blanks);
            if (at_end()) {
                add_token(token_kind::end, 0);
            } else if (!(after_operand() ? scan_after_operand() : scan_operand())) {
                emit_stray();
            }
        }
        mark_tabs(tokens);
        doubt_formats(tokens, doubts);
        if (settings.emulation != emulation::cache && !conventional_) {
            doubt_order(tokens, doubts);
        }
    }

private:
    static constexpr keyword keywords[]{
        {"IF", token_kind::open_if},
        {"THEN", token_kind::then_word},
        {"ELSE", token_kind::else_word},
        {"NULL", token_kind::leaf, leaf_kind::null},
    };

    /// How much of `name<indexes>[start,length]` the statement is so far.
    enum class target : std::uint8_t { none, name, element, substring };

    struct bracket {
        std::size_t opener = 0;
        std::size_t commas = 0;
        /// A `<` that may yet open an extraction.
        bool candidate = false;
    };

    static constexpr bool is_line_break(char c) noexcept { return c == '\n' || c == '\r'; }

    [[nodiscard]] constexpr std::size_t after_blanks(std::size_t from) const noexcept {
        return span_of([this](char c) { return is_space(c) && !(statements_ && is_line_break(c)); },
                       from);
    }

    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr std::size_t
    name_size(std::size_t ahead) const noexcept {
        const auto inside = [](char c) {
            return is_word_character(c) || c == '.' || c == '$' || c == '%';
        };
        const char first = peek(ahead);
        return is_letter(first) || first == '$' || first == '%' ? span_of(inside, ahead) - ahead
                                                                : 0;
    }

    [[nodiscard]] constexpr bool ends_statement(std::size_t ahead) const noexcept {
        return at_end(ahead) || peek(ahead) == ';' || is_line_break(peek(ahead));
    }

    [[nodiscard]] constexpr bool at_comment() const noexcept {
        return peek() == '!' || peek() == '*' || (peek() == '$' && peek(1) == '*') ||
               (statements_ && starts_with_word(rest(), "REM") && (at_end(3) || is_space(peek(3))));
    }

    /// Skips empty statements and comments, then takes PRINT or PRECISION.
    constexpr void begin_statement() {
        const auto skip_empty = [this] {
            skip(span_of([](char c) { return is_space(c) || c == ';'; }));
        };
        for (skip_empty(); at_comment(); skip_empty()) {
            skip(span_of([](char c) { return !is_line_break(c); }));
        }
        starting_ = false;
        first_token_ = tokens.size();
        target_ = target::none;
        if (!at_end()) {
            printing_ = statements_ && scan_operator(statement_operators, name_size(0)) &&
                        tokens.back().entry->meaning == op::print;
        } else if (tokens.empty()) {
            emit_leaf(leaf_kind::null, 0);
        } else {
            tokens.pop_back();
        }
    }

    constexpr bool scan_operand() {
        const std::size_t start = peek() == '@' ? 1 : 0;
        if (const std::size_t word = name_size(start)) {
            scan_word(start + word);
        } else if (start != 0 && peek(after_blanks(1)) == '(') {
            emit_invalid(1, "`@( )` controls a terminal, which is not provided");
        } else if (start != 0) {
            emit_leaf(leaf_kind::name, span_of(is_digit, 1));
        } else if (is_quote(peek())) {
            emit_quoted(true);
        } else if (peek() == '(') {
            open(token_kind::open);
        } else if (peek() == ')') {
            close(token_kind::close);
        } else {
            return scan_number(true) || scan_operator(operator_table, 0);
        }
        return true;
    }

    constexpr void scan_word(std::size_t size) {
        if (scan_keyword(keywords, size)) {
            if (tokens.back().kind != token_kind::leaf) {
                drop_candidates();
            }
        } else if (peek(size - 1) == '_') {
            emit_invalid(size, "a name cannot end in `_`");
        } else if (const std::size_t bare = bare_text_size(size)) {
            emit_leaf(leaf_kind::text, bare);
        } else {
            emit_name_or_call(size, peek() == '@' ? 0 : after_blanks(size));
            if (tokens.back().kind == token_kind::call) {
                brackets_.push_back({tokens.size() - 1});
            } else if (statements_ && tokens.size() == first_token_ + 1) {
                target_ = target::name;
            }
        }
    }

    /// The size of a whole argument that is text without its quotes, such as a file's name, or 0.
    /// In statements a single word is a variable first.
    [[nodiscard]] constexpr std::size_t bare_text_size(std::size_t word) const noexcept {
        if (brackets_.empty() || peek() == '@' ||
            (tokens.back().kind != token_kind::call && tokens.back().kind != token_kind::comma) ||
            !takes_bare_text(tokens[brackets_.back().opener].text, brackets_.back().commas)) {
            return 0;
        }
        const std::size_t second =
            equal_ignoring_case(next(word), "DICT") ? name_size(after_blanks(word)) : 0;
        const std::size_t size = second != 0 ? word + 1 + second : statements_ ? 0 : word;
        const char following = peek(after_blanks(size));
        return following == ',' || following == ')' ? size : 0;
    }

    constexpr bool scan_after_operand() {
        switch (peek()) {
        case '[': open(token_kind::open_substring); return true;
        case ']': close(token_kind::close_substring); return true;
        case ')': close(token_kind::close); return true;
        case ',': scan_comma(); return true;
        default: break;
        }
        if (ends_statement(0)) {
            scan_statement_end();
            return true;
        }
        return scan_extraction_end() || scan_assignment() || scan_last_colon() || scan_infix();
    }

    constexpr void open(token_kind kind) {
        brackets_.push_back({tokens.size()});
        add_token(kind, 1);
    }

    constexpr void close(token_kind kind) {
        drop_candidates();
        if (!brackets_.empty()) {
            const bool fits = kind == token_kind::close_substring && brackets_.back().commas == 1;
            pop_bracket(fits ? target::substring : target::none);
        }
        add_token(kind, 1);
    }

    /// A target goes on only while its parts come in order.
    constexpr void pop_bracket(target part) noexcept {
        brackets_.pop_back();
        if (brackets_.empty()) {
            target_ = target_ != target::none && part > target_ ? part : target::none;
        }
    }

    constexpr void drop_candidates() noexcept {
        while (!brackets_.empty() && brackets_.back().candidate) {
            pop_bracket(target::none);
        }
    }

    constexpr void scan_comma() {
        if (!brackets_.empty() && ++brackets_.back().commas > 2) {
            drop_candidates();
        }
        add_token(token_kind::comma, 1);
    }

    /// A PRINT may end in `:`, and any other line that does so goes on in the next.
    constexpr bool scan_last_colon() {
        const std::size_t end = after_blanks(1);
        if (!statements_ || peek() != ':' || !ends_statement(end)) {
            return false;
        }
        const std::size_t resumed = span_of(is_space, end);
        const char first = peek(resumed);
        if (printing_ && !is_quote(first) && first != '@' && first != '(') {
            skip(1);
        } else {
            scan_infix();
            skip(resumed - 1);
        }
        return true;
    }

    constexpr void scan_statement_end() {
        drop_candidates();
        if (peek() == ';' && !brackets_.empty()) {
            const token& opener = tokens[brackets_.back().opener];
            add_token(opener.kind == token_kind::call && takes_semicolon(opener.text)
                          ? token_kind::last_comma
                          : token_kind::stray,
                      1);
        } else {
            add_token(token_kind::statement_end, 1);
            starting_ = true;
        }
    }

    [[nodiscard]] constexpr bool starts_operand(std::size_t ahead) const noexcept {
        if (const std::size_t word = name_size(ahead)) {
            return is_none(match_operator(operator_table, fixity::infix, word, ahead)) &&
                   !equal_ignoring_case(next(word, ahead), "THEN") &&
                   !equal_ignoring_case(next(word, ahead), "ELSE");
        }
        const char c = peek(ahead);
        return c == '(' || c == '@' || is_quote(c) || number_size(rest(ahead), true) != 0;
    }

    /// Whether the operand `ahead`, after a `>`, is a format for an element rather than something
    /// to compare with. Where the commas could divide a list, only a format that we know is.
    [[nodiscard]] constexpr bool is_format_of_element(std::size_t ahead) const noexcept {
        if (brackets_.back().commas == 0) {
            return is_quote(peek(ahead));
        }
        if (brackets_.size() == 1 ||
            tokens[brackets_[brackets_.size() - 2].opener].kind == token_kind::open) {
            return true;
        }
        const std::string_view format = code_reader(rest(ahead)).take_quoted().value_or("");
        return code_reader(format).take_while(is_digit).size() < format.size() &&
               format.size() > 1 && text_format(format).is_known();
    }

    constexpr bool scan_extraction_end() {
        if (peek() != '>' || brackets_.empty() || !brackets_.back().candidate) {
            return false;
        }
        if (const std::size_t ahead = after_blanks(1);
            starts_operand(ahead) && !is_format_of_element(ahead)) {
            if (brackets_.back().commas == 0) {
                doubts.push_back({tokens[brackets_.back().opener].where,
                                  "this `<` and the next `>` are read as comparisons; put an "
                                  "element that has a format in parentheses, or write `LT`"});
            }
            return false;
        }
        tokens[brackets_.back().opener].kind = token_kind::open_extract;
        pop_bracket(target::element);
        add_token(token_kind::close_extract, 1);
        return true;
    }

    constexpr bool scan_assignment() {
        if (target_ == target::none || !brackets_.empty()) {
            return false;
        }
        if (const operator_entry* const step = match_operator(step_operators, fixity::infix, 0);
            !is_none(step) && ends_statement(after_blanks(2))) {
            emit_operator(*step, 2);
            emit_leaf(leaf_kind::number, 0).text = "1";
        } else if (peek(1) == '<' || peek(1) == '>' || !scan_operator(statement_operators, 0)) {
            return false;
        }
        tokens[first_token_].is_target = true;
        target_ = target::none;
        return true;
    }

    /// Of the operand at the cursor, which directly follows another.
    [[nodiscard]] constexpr bool may_be_format(std::size_t word) const noexcept {
        const bool follows_word =
            tokens.back().leaf == leaf_kind::name && is_foreign_word(tokens.back().text);
        // `%` and `$` start names, but here are more likely other languages' operators.
        const bool is_foreign =
            follows_word || is_foreign_word(next(word)) || peek() == '%' || peek() == '$';
        return !on_new_line_ && (is_quote(peek()) || !(is_foreign || starts_number_tail()));
    }

    /// `1.2.3` and `12abc` are misspelt numbers.
    [[nodiscard]] constexpr bool starts_number_tail() const noexcept {
        return tokens.back().leaf == leaf_kind::number && tokens.back().where.end == offset();
    }

    constexpr bool scan_infix() {
        const std::size_t word = name_size(0);
        const operator_entry* entry = match_operator(operator_table, fixity::infix, word);
        const token& before = tokens.back();
        if (is_none(entry) && starts_operand(0) && may_be_format(word)) {
            entry = entry_of(operator_table, op::format);
        } else if (is_none(entry)) {
            drop_candidates();
            return scan_keyword(keywords, word);
        }
        if (entry->spelling == "<" &&
            (before.kind != token_kind::leaf || before.leaf == leaf_kind::name)) {
            brackets_.push_back({tokens.size(), 0, true});
        } else if (entry->level <= comparison_level) {
            drop_candidates();
        }
        target_ = brackets_.empty() ? target::none : target_;
        for (const operator_entry& usual : conventional_operators) {
            entry = conventional_ && usual.meaning == entry->meaning ? &usual : entry;
        }
        emit_operator(*entry, entry->spelling.size());
        return true;
    }

    buffer<bracket> brackets_;
    std::size_t first_token_ = 0;
    target target_ = target::none;
    bool statements_;
    bool conventional_;
    bool starting_;
    bool printing_ = false;
    bool on_new_line_ = false;
};

/// Scans statements, divided by `;` or line breaks.
class statement_scanner : public scanner {
public:
    constexpr statement_scanner(std::string_view source, const options& settings, known_names names)
        : scanner(source, settings, names, true) {}
};

} // namespace dialex::mvbasic::detail
