#pragma once

#include "console.hpp"
#include "system.hpp"
#include "unicode.hpp"
#include "words.hpp"
#include "writer.hpp"

#include <dialex/table/csv.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace cli {

/// A minus, and a few digits with perhaps a point.
inline bool is_negative_number(std::string_view text) noexcept {
    if (text.size() < 2 || text.size() > 32 || text[0] != '-') {
        return false;
    }
    std::size_t digits = 0;
    std::size_t points = 0;
    for (const char c : text) {
        digits += c >= '0' && c <= '9' ? 1U : 0U;
        points += c == '.' ? 1U : 0U;
    }
    return digits > 0 && points <= 1 && 1 + digits + points == text.size();
}

/// Whether a spreadsheet would take the text for a formula. It reads -1.5 as a number.
inline bool looks_like_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(' ');
    if (first == text.npos) {
        return false;
    }
    switch (text[first]) {
    case '=':
    case '@':
    case '\t':
    case '\r':
    case '\n': return true;
    case '+':
    case '-':
        text = text.substr(first, text.find_last_not_of(' ') + 1 - first);
        return !dialex::table::parse_number(text, '.') && !dialex::table::parse_number(text, ',');
    default: return false;
    }
}

/// Whether a sign starts no more than a remark (+/- mica), a dash or a telephone number.
inline bool is_harmless_sign(std::string_view text) {
    const bool is_remark = text.size() == 1 || text[1] == ' ' || text[1] == '/';
    return text.find_first_of("+-") == 0 &&
           (text.find_first_not_of("0123456789 -", 1) == text.npos ||
            (is_remark && text.find_first_of("(|!=") == text.npos));
}

/// It can also be given a row cell by cell, between `start_row` and `end_row`.
class csv_writer final : public writer {
public:
    explicit csv_writer(bool for_spreadsheet) : for_spreadsheet_(for_spreadsheet) {
        // Some spreadsheets split at semicolons and tabs too, which could start a cell with '='.
        for (const char c : std::string_view(for_spreadsheet ? ",\"\r\n;\t" : ",\"\r\n")) {
            needs_quotes_[static_cast<unsigned char>(c)] = true;
        }
        for (const char c : std::string_view("=@+- \t")) {
            may_start_formula_[static_cast<unsigned char>(c)] = true;
        }
    }

    [[nodiscard]] std::unique_ptr<writer> make_helper() const override {
        auto helper = std::make_unique<csv_writer>(for_spreadsheet_);
        helper->has_warned_ = has_warned_;
        return as_helper(std::move(helper));
    }

    void put(std::string_view text) {
        const bool needs_a_look =
            !has_warned_ && !text.empty() &&
            (may_start_formula(text[0]) || text[0] == '\r' || text[0] == '\n');
        if (on_terminal_ || (needs_a_look && !is_negative_number(text))) {
            put_with_care(text);
        } else {
            put_as_it_is(text);
        }
    }

    /// Puts the cells from `first` to `last`, or returns false if they must be put one by one.
    [[nodiscard]] bool put_plain(const dialex::table::csv_line& line, std::size_t first,
                                 std::size_t last, char delimiter) {
        const std::string_view text = line.cells(first, last);
        if (for_spreadsheet_ || on_terminal_ || (delimiter != ',' && text.find(',') != text.npos)) {
            return false;
        }
        for (std::size_t i = first; i <= last && !has_warned_; ++i) {
            if (may_start_formula(*line.start_of(i)) && !line.cells(i, i).empty() &&
                !is_negative_number(line.cells(i, i))) {
                return false;
            }
        }
        char* const start = out().room(text.size() + 1);
        *std::copy(text.begin(), text.end(), start) = ',';
        for (std::size_t i = first; delimiter != ',' && i < last; ++i) {
            start[line.start_of(i + 1) - text.data() - 1] = ',';
        }
        out().end_at(start + text.size() + 1);
        return true;
    }

    void end_row(std::size_t start) {
        if (out().size() == start) {
            return;
        }
        out().cut_to(out().size() - 1);
        // An empty line would not be read back as a row.
        if (out().size() == start) {
            out() += "\"\"";
        }
        out() += '\n';
    }

private:
    void format(std::span<const cell> row) override {
        const std::size_t start = start_row();
        for (const cell& each : row) {
            put(each.text);
        }
        end_row(start);
    }

    [[nodiscard]] bool may_start_formula(char first) const noexcept {
        return may_start_formula_[static_cast<unsigned char>(first)];
    }

    CLI_NOINLINE void put_with_care(std::string_view text) {
        const bool defuse = !has_warned_ && needs_defusing(text);
        if (defuse || on_terminal_) {
            put_as_it_is((defuse ? "'" : "") +
                         (on_terminal_ ? printable(text) : std::string(text)));
        } else {
            put_as_it_is(text);
        }
    }

    bool needs_defusing(std::string_view text) {
        if (!looks_like_formula(text)) {
            return false;
        }
        if (!for_spreadsheet_ && !is_harmless_sign(text) && text != "@ID" && text != "@RECORD") {
            check_turn();
            has_warned_ = true;
            warn("a spreadsheet would run the cell '" + std::string(text.substr(0, 40)) +
                 "' as a formula; --spreadsheet prevents that");
        }
        return for_spreadsheet_;
    }

    void put_as_it_is(std::string_view text) {
        char* const start = out().room(text.size() + 3);
        std::uint64_t commas = 0;
        std::uint64_t others = for_spreadsheet_ ? 1 : 0;
        copy_words(text, start, [&](std::uint64_t word) {
            commas |= any_equal(word, ',');
            others |= any_equal(word, '"') | any_below(word, '\r' + 1);
        });
        char* end = start + text.size();
        if (others != 0) {
            end = needs_quotes(text) ? put_escaped(text) : end;
        } else if (commas != 0) {
            *start = '"';
            end = std::copy(text.begin(), text.end(), start + 1);
            *end++ = '"';
        }
        *end++ = ',';
        out().end_at(end);
    }

    [[nodiscard]] bool needs_quotes(std::string_view text) const noexcept {
        return std::ranges::any_of(text, [this](unsigned char c) { return needs_quotes_[c]; });
    }

    /// Returns its end, after which there is room for a byte.
    char* put_escaped(std::string_view text) {
        char* to = out().room(2 * text.size() + 3);
        *to++ = '"';
        for (const char c : text) {
            to[0] = to[1] = c;
            to += c == '"' ? 2 : 1;
        }
        *to++ = '"';
        return to;
    }

    bool for_spreadsheet_;
    std::array<bool, 256> needs_quotes_{};
    /// As the first byte of a cell that has no line end.
    std::array<bool, 256> may_start_formula_{};
    bool on_terminal_ = is_terminal(stream::output);
    bool has_warned_ = false;
};

} // namespace cli
