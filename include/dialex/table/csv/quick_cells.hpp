#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/table/csv/row_index.hpp>
#include <dialex/table/csv/survey.hpp>
#include <dialex/table/field_buffer.hpp>
#include <dialex/table/numbers.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// Decodes a column of regular rows at once, but only the cells of which there is nothing to say.
namespace dialex::table::detail {

/// A minus and up to eight bytes of digits and a decimal mark, read with no branch on their count.
class word_number {
public:
    static bool fits(std::string_view text) noexcept {
        return std::endian::native == std::endian::little &&
               text.size() - (*text.data() == '-' ? 2 : 1) < 8;
    }

    /// `text` fits, and nine bytes can be loaded at its start.
    word_number(std::string_view text, char decimal_mark) noexcept : sign_(text[0] == '-' ? 1 : 0) {
        const std::size_t size = text.size() - sign_;
        digits_ = (load_word<std::uint64_t>(text.data() + sign_) ^ ones * '0') << (64 - 8 * size);
        others_ = (((digits_ + ones * 0x76) | digits_) >> 7U) & ones;
        const std::uint64_t flaws =
            (others_ & (others_ - 1)) |
            ((digits_ & others_ * 0xFF) ^ others_ * (byte_of(decimal_mark) ^ 0x30U));
        is_valid_ = flaws == 0 && (size > 1 || others_ == 0);
    }

    [[nodiscard]] bool is_valid() const noexcept { return is_valid_; }
    [[nodiscard]] bool has_mark() const noexcept { return others_ != 0; }

    /// As `read_short_number` gives it.
    [[nodiscard]] double value() const noexcept {
        static constexpr std::array<double, 16> scales{
            1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1, -1e7, -1e6, -1e5, -1e4, -1e3, -1e2, -1e1, -1};
        const std::uint64_t before = others_ - (has_mark() ? 1 : 0);
        std::uint64_t whole = (digits_ & ~(before | others_ * 0xFF)) | (digits_ & before) << 8U;
        whole = (whole * 10 + (whole >> 8U)) & 0x00FF'00FF'00FF'00FF;
        whole = (whole * 100 + (whole >> 16U)) & 0x0000'FFFF'0000'FFFF;
        whole = (whole * 10000 + (whole >> 32U)) & 0xFFFF'FFFF;
        const auto mark = static_cast<std::size_t>(std::countr_zero(others_ | ones << 56U)) / 8;
        return static_cast<double>(static_cast<std::int64_t>(whole)) / scales[8 * sign_ + mark];
    }

private:
    static constexpr std::uint64_t ones = dialex::detail::in_each_byte;

    std::size_t sign_;
    /// A digit's value in each byte, with the last one highest.
    std::uint64_t digits_;
    /// 1 in each byte that is no digit.
    std::uint64_t others_;
    bool is_valid_;
};

class quick_column {
public:
    /// Row 0 of `rows` is row `first` of the buffer. `left` gets 1 for each cell that is not done.
    quick_column(const regular_rows& rows, field_buffer& buffer, std::size_t first,
                 std::uint8_t* left) noexcept
        : rows_(rows), buffer_(buffer), first_(first), left_(left) {}

    // Each of these returns whether any cell is left.

    [[DIALEX_DETAIL_FLATTEN]] bool read_texts() const noexcept {
        return keep_if([](std::string_view) { return true; });
    }

    [[DIALEX_DETAIL_FLATTEN]] bool read_iso_texts() const noexcept {
        return keep_if(has_iso_shape);
    }

    /// Those that are spelt as in C.
    [[DIALEX_DETAIL_FLATTEN]] bool
    read_number_texts(const number_notation& notation) const noexcept {
        return keep_if([&, mark = notation.mark](std::string_view text) {
            if (notation.doubts_own_mark() || !word_number::fits(text)) {
                return notation.read_quickly(text) && text.find(',') == npos;
            }
            const word_number number(text, mark);
            return number.is_valid() && (mark == '.' || !number.has_mark());
        });
    }

    [[DIALEX_DETAIL_FLATTEN]] bool read_numbers(const number_notation& notation) const noexcept {
        const bool is_doubted = notation.doubts_own_mark();
        return read_each<double>([&, mark = notation.mark](const csv_cell& cell, double& out) {
            if (is_doubted || !word_number::fits(cell.bytes)) {
                const auto number = notation.read_quickly(cell.bytes);
                out = number.value_or(0);
                return number.has_value();
            }
            const word_number number(cell.bytes, mark);
            out = number.value();
            return number.is_valid();
        });
    }

    [[DIALEX_DETAIL_FLATTEN]] bool read_timestamps(const date_notation& notation) const noexcept {
        return read_each<timestamp>([&](const csv_cell& cell, timestamp& out) {
            out = notation.read_quickly(cell.bytes);
            return !out.date.empty();
        });
    }

    [[DIALEX_DETAIL_FLATTEN]] bool read_dates(const date_notation& notation) const noexcept {
        return read_each<calendar_date>([&](const csv_cell& cell, calendar_date& out) {
            const timestamp moment = notation.read_quickly(cell.bytes);
            out = moment.date;
            return !out.empty() && moment.time == time_of_day{};
        });
    }

private:
    template <class Test>
    [[nodiscard]] bool keep_if(Test is_fit) const noexcept {
        return read_each<std::string_view>([&](const csv_cell& cell, std::string_view& out) {
            out = cell.bytes;
            return cell.is_bare() && is_fit(cell.bytes);
        });
    }

    /// An empty cell is NULL, or T's zero.
    template <class T, class Read>
    [[nodiscard]] bool read_each(Read read) const noexcept {
        // Copies, which the stores cannot change.
        const regular_rows rows = rows_;
        const std::size_t column = buffer_.field();
        std::uint8_t* const left = left_;
        unsigned any_left = 0;
        buffer_.with_cells<T>([&]<class Cell>(Cell* cells) {
            cells += first_;
            for (std::size_t row = 0; row < rows.count; ++row) {
                const csv_cell cell = rows.cell(row, column);
                T content{};
                const bool is_done = cell.bytes.empty() || read(cell, content);
                cell.bytes.empty() ? ::new (cells + row) Cell() : ::new (cells + row) Cell(content);
                left[row] = is_done ? 0 : 1;
                any_left |= is_done ? 0U : 1U;
            }
        });
        return any_left != 0;
    }

    const regular_rows& rows_;
    field_buffer& buffer_;
    std::size_t first_;
    std::uint8_t* left_;
};

} // namespace dialex::table::detail
