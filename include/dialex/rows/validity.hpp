#pragma once

#include <dialex/rows/cell_format.hpp>
#include <dialex/rows/lanes.hpp>
#include <dialex/values/cells/cell.hpp>
#include <dialex/values/cells/request.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
#include <type_traits>

namespace dialex {

/// Which cells of a column have a value: row i has one if bit `first + i` is set, counting from the
/// least significant of each byte. With no `bits`, all have.
struct validity {
    const std::uint8_t* bits = nullptr;
    std::size_t first = 0;
};

namespace detail {

/// The bits of `count` rows from `row`, at most 64. It reads no byte beyond theirs.
inline std::uint64_t row_bits(validity map, std::size_t row, std::size_t count) noexcept {
    const std::uint8_t* const bytes = map.bits + (map.first + row) / 8;
    const std::size_t skipped = (map.first + row) % 8;
    std::uint64_t word = 0;
    if (count == 64 && std::endian::native == std::endian::little) {
        std::memcpy(&word, bytes, sizeof word);
    } else {
        for (std::size_t i = 0; i < 8 && i * 8 < skipped + count; ++i) {
            word |= std::uint64_t{bytes[i]} << i * 8;
        }
    }
    word >>= skipped;
    if (skipped + count > 64) {
        word |= std::uint64_t{bytes[8]} << (64 - skipped);
    }
    return word & first_lanes(count, 0);
}

/// Writes a bool for the bit of each of `count` rows from `row`.
inline void spread_bits(validity map, std::size_t row, std::size_t count, bool* truths) noexcept {
    std::size_t done = 0;
    for (; done + 64 <= count; done += 64) {
        std::uint64_t word = row_bits(map, row + done, 64);
        for (std::size_t i = 0; i < 64; i += 8, word >>= 8) {
            // Each byte keeps its own bit of a copy, and the sum carries that to its top.
            constexpr std::uint64_t ones = in_each_byte;
            constexpr std::uint64_t own = std::endian::native == std::endian::little
                                              ? 0x8040201008040201U
                                              : 0x0102040810204080U;
            const std::uint64_t eight = (((word & 0xFFU) * ones & own) + 0x7FU * ones) >> 7 & ones;
            std::memcpy(truths + done + i, &eight, sizeof eight);
        }
    }
    for (; done < count; ++done) {
        ::new (truths + done) bool(row_bits(map, row + done, 1) != 0);
    }
}

/// The base of a format that is made at run time around another, and may hold what it needs. A
/// request that needs the cells goes to `Format::read(request, first, count, answers, space)`.
template <class Format>
class wrapping_format : public cell_format {
protected:
    explicit wrapping_format(const cell_format& inner) noexcept : cell_format(inner) {
        is_double = false;
        lane_size = 0;
        reader = reader_for;
    }

private:
    template <data_type Type, aspect Aspect>
    static void run(const column_view& column, std::size_t first, std::size_t count, void* out,
                    workspace* space) {
        if (column.format->is_always_true({Type, Aspect})) {
            std::uninitialized_fill_n(static_cast<bool*>(out), count, true);
            return;
        }
        static_cast<const Format*>(column.format)
            ->read({Type, Aspect}, first, count, static_cast<answer_to<Type, Aspect>*>(out), space);
    }

    static cell_reader reader_for(cell_request request) {
        return visit_type(request.type, [asked = request.aspect]<class S>(S) -> cell_reader {
            if constexpr (std::same_as<S, double>) {
                if (asked == aspect::single || asked == aspect::excess) {
                    return asked == aspect::single ? run<type_of<S>, aspect::single>
                                                   : run<type_of<S>, aspect::excess>;
                }
            }
            return asked == aspect::presence ? run<type_of<S>, aspect::presence>
                                             : run<type_of<S>, aspect::content>;
        });
    }
};

/// Whether any bytes at all may be read as a T, so that a loop need not step over gaps.
template <class T>
concept any_bytes_cell = !has_adapter<T> && !std::same_as<T, bool> && !std::same_as<T, decimal> &&
                         (std::is_arithmetic_v<T> || scalar<T> || counts_from_1970<T>);

/// The format of a column that is `cells`, but NULL where it is not `present`. It is a template so
/// that only those who use it build it.
template <class Validity>
class masked_format : public wrapping_format<masked_format<Validity>> {
public:
    masked_format(const column_view& cells, Validity present, bool may_read_gaps) noexcept
        : wrapping_format<masked_format>(*cells.format), cells_(cells), present_(present),
          may_read_gaps_(may_read_gaps) {
        this->nullable = true;
    }

    [[nodiscard]] column_view view() const noexcept { return {this, cells_.first, cells_.stride}; }

    template <class T>
    void read(cell_request request, std::size_t first, std::size_t count, T* out,
              workspace* space) const {
        if constexpr (std::same_as<T, bool>) {
            if (request.aspect == aspect::presence && !cells_.format->nullable) {
                return spread_bits(present_, first, count, out);
            }
        }
        const cell_reader read_cells = cells_.format->reader(request);
        if (may_read_gaps_) {
            read_cells(cells_, first, count, out, space);
        }
        for (std::size_t done = 0; done < count; done += 64) {
            const std::size_t size = count - done < 64 ? count - done : 64;
            const std::uint64_t word = row_bits(present_, first + done, size);
            for_each_run(may_read_gaps_ ? 0 : word, [&](std::size_t skipped, std::size_t length) {
                read_cells(cells_, first + done + skipped, length, out + done + skipped, space);
            });
            for (auto gaps = ~word & first_lanes(size, 0); gaps != 0; gaps &= gaps - 1) {
                ::new (out + done + std::countr_zero(gaps)) T{};
            }
        }
    }

private:
    column_view cells_;
    Validity present_;
    bool may_read_gaps_;
};

template <std::same_as<validity> Validity>
auto with_validity(const column_view& cells, Validity present, bool may_read_gaps) {
    return std::make_shared<const masked_format<Validity>>(cells, present, may_read_gaps);
}

} // namespace detail
} // namespace dialex
