#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/csv/options.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dialex::table::detail {

struct csv_cell {
    /// Without the outer quotes.
    std::string_view bytes;
    bool quoted = false;
    /// The quote that it holds in escaped form, or a backslash if those escape; else 0.
    char escape = 0;

    [[nodiscard]] bool is_blank() const noexcept { return !is_bare() && trimmed(bytes).empty(); }

    /// Whether it is filled, and has neither padding nor escapes.
    [[nodiscard]] bool is_bare() const noexcept {
        return !bytes.empty() && byte_of(bytes.front()) > ' ' && byte_of(bytes.back()) > ' ' &&
               escape == 0;
    }

    [[nodiscard]] std::string unescaped() const {
        std::string text;
        unescape(text);
        return text;
    }

    /// The same, in place of what `text` holds.
    [[DIALEX_DETAIL_NOINLINE]] std::string_view unescape(std::string& text) const {
        text.resize(bytes.size());
        char* out = text.data();
        for (std::size_t i = 0; i < bytes.size(); ++i) {
            const char next = i + 1 < bytes.size() ? bytes[i + 1] : '\0';
            const bool is_escape = escape == '\\'
                                       ? (bytes[i] == '\\' && (next == '"' || next == '\\')) ||
                                             (bytes[i] == '"' && next == '"')
                                       : escape != 0 && bytes[i] == escape;
            i += is_escape ? 1U : 0U;
            *out++ = bytes[i];
        }
        text.resize(static_cast<std::size_t>(out - text.data()));
        return text;
    }
};

/// Blank lines, bare delimiters and DOS's end mark are not rows. A lone "" is one.
inline bool is_empty_row(std::span<const csv_cell> row) noexcept {
    if (row.size() == 1 && (row[0].quoted || row[0].bytes == "\x1A")) {
        return !row[0].quoted;
    }
    return std::all_of(row.begin(), row.end(), [](const csv_cell& c) { return c.is_blank(); });
}

/// LF, CR LF and CR each end a line.
inline std::uint64_t count_line_ends(std::string_view text) noexcept {
    std::uint64_t count = 0;
    for (const char end : {'\n', '\r'}) {
        for (std::size_t at = text.find(end); at != npos; at = text.find(end, at + 1)) {
            count += text.substr(at, 2) == "\r\n" ? 0U : 1U;
        }
    }
    return count;
}

struct split_result {
    enum outcome_type : std::uint8_t { complete, needs_more, unclosed_quote, too_many_cells };

    outcome_type outcome = complete;
    /// With the line end.
    std::size_t size = 0;
    std::uint64_t lines = 1;
    /// A cell starts with a quote that does not enclose it.
    bool has_stray_quote = false;
};

/// Splits rows as RFC 4180 says. Beyond it, spaces may stand round a quoted cell, and quotes
/// within a line that do not enclose a whole cell are ordinary characters.
class csv_splitter {
public:
    csv_splitter(char delimiter, std::size_t most_cells, quoting style) noexcept
        : delimiter_(delimiter), quote_(style == quoting::single_quotes ? '\'' : '"'),
          style_(style), most_cells_(most_cells) {
        for (const char c : {delimiter, '\r', '\n'}) {
            ends_cell_[byte_of(c)] = true;
        }
    }

    /// Appends the cells of the first row of `text`, which `is_last` if nothing follows it.
    [[DIALEX_DETAIL_FLATTEN]] split_result split(std::string_view text, bool is_last,
                                                 std::vector<csv_cell>& cells) const {
        split_result row;
        std::size_t at = 0;
        for (std::size_t count = 0;; ++count, ++at) {
            if (count == most_cells_) {
                return {split_result::too_many_cells};
            }
            const std::size_t start = at;
            at = skip_spaces(text, at);
            if (at < text.size() && text[at] == quote_ && style_ != quoting::none) {
                const quoted_cell quoted =
                    style_ == quoting::backslash ? scan_escaped(text, at) : scan_quoted(text, at);
                if (quoted.end == npos) {
                    return {is_last ? split_result::unclosed_quote : split_result::needs_more};
                }
                const std::uint64_t breaks =
                    quoted.is_one_line ? 0 : count_line_ends(quoted.cell.bytes);
                if (quoted.end == text.size() || ends_cell_[byte_of(text[quoted.end])]) {
                    cells.push_back(quoted.cell);
                    row.lines += breaks;
                    at = quoted.end;
                } else if (breaks > 0) {
                    return {split_result::unclosed_quote};
                } else {
                    row.has_stray_quote = true;
                    at = take_unquoted(text, start, cells);
                }
            } else {
                at = take_unquoted(text, start, cells);
            }
            if (at == text.size() || text[at] != delimiter_) {
                break;
            }
        }
        const std::string_view end = text.substr(at, 2);
        if (!is_last && (end.empty() || end == "\r")) {
            return {split_result::needs_more};
        }
        row.size = at + (end == "\r\n" ? 2 : std::min<std::size_t>(end.size(), 1));
        return row;
    }

private:
    struct quoted_cell {
        csv_cell cell;
        /// Past the closing quote and any spaces; npos if it is not closed.
        std::size_t end = npos;
        /// Whether it is known to hold no line end.
        bool is_one_line = false;
    };

    [[nodiscard]] std::size_t skip_spaces(std::string_view text, std::size_t at) const noexcept {
        while (at < text.size() && text[at] == ' ' && delimiter_ != ' ') {
            ++at;
        }
        return at;
    }

    /// Passes eight bytes at a time, to the first `stop` or control character, or to near the end.
    static std::size_t skip_ordinary(std::string_view text, std::size_t at, char stop) noexcept {
        constexpr std::uint64_t ones = 0x0101010101010101;
        for (; std::endian::native == std::endian::little && at + 8 <= text.size(); at += 8) {
            std::uint64_t word = 0;
            std::memcpy(&word, text.data() + at, sizeof word);
            const std::uint64_t unlike = word ^ (ones * byte_of(stop));
            const std::uint64_t stops =
                (((unlike - ones) & ~unlike) | ((word - ones * ('\r' + 1)) & ~word)) &
                (ones * 0x80);
            if (stops != 0) {
                return at + static_cast<std::size_t>(std::countr_zero(stops)) / 8;
            }
        }
        return at;
    }

    std::size_t take_unquoted(std::string_view text, std::size_t start,
                              std::vector<csv_cell>& cells) const {
        std::size_t at = start;
        while (at < text.size() && !ends_cell_[byte_of(text[at])]) {
            at = skip_ordinary(text, at + 1, delimiter_);
        }
        cells.emplace_back().bytes = {text.data() + start, at - start};
        return at;
    }

    [[nodiscard]] quoted_cell scan_quoted(std::string_view text, std::size_t open) const noexcept {
        char escape = 0;
        const std::size_t plain_end = skip_ordinary(text, open + 1, quote_);
        const bool is_at_quote = plain_end < text.size() && text[plain_end] == quote_;
        for (std::size_t at = is_at_quote ? plain_end : text.find(quote_, plain_end); at != npos;
             at = text.find(quote_, at + 2)) {
            if (!text.substr(at + 1).starts_with(quote_)) {
                return {{text.substr(open + 1, at - open - 1), true, escape},
                        skip_spaces(text, at + 1),
                        at == plain_end};
            }
            escape = quote_;
        }
        return {};
    }

    [[nodiscard]] quoted_cell scan_escaped(std::string_view text, std::size_t open) const noexcept {
        constexpr std::string_view special = R"("\)";
        char escape = 0;
        for (std::size_t at = text.find_first_of(special, open + 1); at != npos;
             at = text.find_first_of(special, at + 2)) {
            if (text[at] == '"' && !text.substr(at + 1).starts_with('"')) {
                return {{text.substr(open + 1, at - open - 1), true, escape},
                        skip_spaces(text, at + 1)};
            }
            escape = '\\';
        }
        return {};
    }

    char delimiter_;
    char quote_;
    quoting style_;
    std::size_t most_cells_;
    std::array<bool, 256> ends_cell_{};
};

} // namespace dialex::table::detail
