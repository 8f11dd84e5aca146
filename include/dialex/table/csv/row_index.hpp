#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/table/csv/sample.hpp>
#include <dialex/table/csv/splitter.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace dialex::table::detail {

/// Consecutive rows of one line each, with the same count of cells.
struct regular_rows {
    const char* text = nullptr;
    /// Where each cell starts in `text`, and then where the next row does.
    const std::uint32_t* starts = nullptr;
    std::size_t width = 0;
    std::size_t count = 0;
    /// 0 only if no cell is quoted.
    char quote = 0;
    /// False only if no cell holds a doubled quote.
    bool has_escapes = false;

    /// With its line end.
    [[nodiscard]] std::size_t size_of(std::size_t row) const noexcept {
        return starts[(row + 1) * width] - starts[row * width];
    }

    /// The cells from `first` to `last` as they are written. A word can be loaded at any of them.
    [[nodiscard]] std::string_view written(std::size_t row, std::size_t first,
                                           std::size_t last) const noexcept {
        const std::size_t begin = starts[row * width + first];
        std::size_t end = starts[row * width + last + 1] - 1;
        if (last + 1 == width) {
            end -= end > begin && text[end - 1] == '\r' ? 1U : 0U;
        }
        return {text + begin, end - begin};
    }

    [[nodiscard]] csv_cell cell(std::size_t row, std::size_t column) const noexcept {
        const std::string_view bytes = written(row, column, column);
        if (quote == 0 || *bytes.data() != quote) {
            return {bytes};
        }
        const std::string_view inner(bytes.data() + 1, bytes.size() - 2);
        return {inner, true, has_escapes && inner.find(quote) != npos ? quote : '\0'};
    }
};

/// Finds the cells of regular rows 64 bytes at a time, as `csv_splitter` would. It stops at any
/// other row: one that is ragged, or has a line end in quotes, a lone CR, or a quote that does not
/// stand next to a delimiter. It also leaves the last bytes of a text alone.
class row_index {
public:
    row_index() = default;

    row_index(csv_syntax syntax, std::size_t width) noexcept
        : delimiter_(syntax.delimiter),
          quote_(syntax.quotes == quoting::single_quotes ? '\'' : '"'), style_(syntax.quotes),
          width_(width) {}

    /// Forgets the rows so far.
    void clear() noexcept { used_ = 0; }

    /// Adds at most `most` rows from the start of `text`, which lies after the earlier ones in the
    /// same array. Each result's `starts` is invalidated by the next call; `at` finds it again.
    regular_rows add(std::string_view text, std::size_t most) {
        text_ = used_ == 0 ? text.data() : text_;
        const auto offset = static_cast<std::size_t>(text.data() - text_);
        const std::size_t end = std::min<std::size_t>(offset + text.size(), INT32_MAX);
        if (offset >= end || delimiter_ == quote_ || delimiter_ == '\r' || delimiter_ == '\n') {
            return {};
        }
        const std::size_t room = most * width_ + 2 * block_size;
        starts_.resize((std::max)(starts_.size(), used_ + room));
        line_starts_.resize((std::max)(line_starts_.size(), most + 2 * block_size));
        const regular_rows found = scan(offset, end, most);
        used_ += found.count == 0 ? 0 : found.count * width_ + 1;
        return found;
    }

    [[nodiscard]] std::size_t position_of(const regular_rows& rows) const noexcept {
        return static_cast<std::size_t>(rows.starts - starts_.data());
    }

    /// The one row at this position.
    [[nodiscard]] regular_rows at(std::size_t position, bool has_quotes,
                                  bool has_escapes) const noexcept {
        return {text_, starts_.data() + position,  width_,
                1,     has_quotes ? quote_ : '\0', has_escapes};
    }

private:
    static constexpr std::size_t block_size = 64;
    /// What must follow a block, so that a word can be loaded anywhere in it.
    static constexpr std::size_t margin = 16;

    /// Bit i is set where byte i of the block is `c`.
    static std::uint64_t bits_of(const char* block, char c) noexcept {
        const auto part = [&](unsigned at) {
            return lanes_equal_to(load_word<byte_vector>(block + at), c) << at;
        };
        return part(0) | part(16) | part(32) | part(48);
    }

    /// Bit i is set if an odd count of the bits up to i are.
    static std::uint64_t running_parity(std::uint64_t bits) noexcept {
        bits ^= bits << 1U;
        bits ^= bits << 2U;
        bits ^= bits << 4U;
        bits ^= bits << 8U;
        bits ^= bits << 16U;
        return bits ^ bits << 32U;
    }

    /// `std::popcount` is a call where the processor is not known to have the instruction.
    static std::size_t count_of(std::uint64_t bits) noexcept {
        bits -= bits >> 1U & 0x5555'5555'5555'5555;
        bits = (bits & 0x3333'3333'3333'3333) + (bits >> 2U & 0x3333'3333'3333'3333);
        return ((bits + (bits >> 4U)) & 0x0F0F'0F0F'0F0F'0F0F) * 0x0101'0101'0101'0101 >> 56U;
    }

    /// Appends `base` plus the place of each bit. It works in groups, which spares branches that
    /// could not be predicted, and so writes past what it returns.
    template <std::size_t... Group>
    static std::uint32_t* append_places(std::uint32_t* out, std::uint64_t bits,
                                        std::size_t base) noexcept {
        std::uint32_t* const end = out + count_of(bits);
        const auto take_place = [&] {
            const int place = std::countr_zero(bits | std::uint64_t{1} << 63U);
            bits &= bits - 1;
            return static_cast<std::uint32_t>(base) + static_cast<std::uint32_t>(place);
        };
        do {
            ((out[Group] = take_place()), ...);
            out += sizeof...(Group);
        } while (out < end);
        return end;
    }

    [[DIALEX_DETAIL_FLATTEN]] regular_rows scan(std::size_t at, std::size_t end,
                                                std::size_t most) noexcept {
        std::uint32_t* const first = starts_.data() + used_;
        std::uint32_t* cell = first;
        std::uint32_t* line = line_starts_.data();
        *cell++ = static_cast<std::uint32_t>(at);
        const std::uint32_t* const enough_cells = cell + most * width_;
        const std::uint32_t* const enough_lines = line + most;
        // Each of these three is about the byte before the block.
        std::uint64_t after_end = 1;
        std::uint64_t after_closing = 0;
        std::uint64_t after_return = 0;
        std::uint64_t inside = 0;
        std::uint64_t any_quotes = 0;
        std::uint64_t any_escapes = 0;
        for (std::uint64_t flaws = 0; flaws == 0 && cell < enough_cells && line < enough_lines &&
                                      at + block_size + margin <= end;
             at += block_size) {
            const char* const block = text_ + at;
            const std::uint64_t feeds = bits_of(block, '\n');
            const std::uint64_t returns = bits_of(block, '\r');
            const std::uint64_t quotes = style_ == quoting::none ? 0 : bits_of(block, quote_);
            std::uint64_t ends = bits_of(block, delimiter_) | feeds;
            flaws = (returns << 1U | after_return) & ~feeds;
            if ((quotes | inside | after_closing) != 0) {
                const std::uint64_t quoted = running_parity(quotes) ^ inside;
                const std::uint64_t closing = quotes & ~quoted;
                const std::uint64_t past_closing = closing << 1U | after_closing;
                ends &= ~quoted;
                flaws |= (quoted & feeds) | (past_closing & ~(ends | returns | quotes)) |
                         (quotes & quoted & ~(ends << 1U | after_end | past_closing)) |
                         (style_ == quoting::backslash ? quotes : 0);
                inside = 0 - (quoted >> 63U);
                after_closing = closing >> 63U;
                any_quotes |= quotes;
                any_escapes |= quotes & past_closing;
            }
            after_end = ends >> 63U;
            after_return = returns >> 63U;
            cell = append_places<0, 1, 2, 3>(cell, ends, at + 1);
            line = append_places<0, 1>(line, feeds & ~flaws & (flaws - 1), at + 1);
        }
        const std::size_t whole =
            (std::min)({most, static_cast<std::size_t>(line - line_starts_.data()),
                        static_cast<std::size_t>(cell - first - 1) / width_});
        std::size_t count = 0;
        while (count < whole && first[(count + 1) * width_] == line_starts_[count]) {
            ++count;
        }
        return {text_, first, width_, count, any_quotes != 0 ? quote_ : '\0', any_escapes != 0};
    }

    char delimiter_ = ',';
    char quote_ = '"';
    quoting style_ = quoting::double_quotes;
    std::size_t width_ = 1;
    const char* text_ = nullptr;
    std::vector<std::uint32_t> starts_;
    std::size_t used_ = 0;
    std::vector<std::uint32_t> line_starts_;
};

} // namespace dialex::table::detail
