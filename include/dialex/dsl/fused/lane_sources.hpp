#pragma once

#include <dialex/dsl/fused/stages.hpp>
#include <dialex/dsl/row_access.hpp>
#include <dialex/rows/cell_format.hpp>
#include <dialex/rows/lanes.hpp>
#include <dialex/support/branchless.hpp>
#include <dialex/support/platform.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

/// How the loops of a typed bulk call read a block, for each way of holding rows.
namespace dialex::detail {

/// A logical takes a whole word, as the numbers that it is worked out from do.
template <class T>
using lane_of = std::conditional_t<std::same_as<T, bool>, mask_word, T>;

template <class T>
[[DIALEX_DETAIL_INLINE]] inline lane_of<T> to_lane(T held) noexcept {
    if constexpr (std::same_as<T, bool>) {
        return word_of(held);
    } else {
        return held;
    }
}

/// An array of structs.
template <class Row>
struct struct_lanes {
    using access = struct_access<Row>;

    /// Clang would read a member with AVX-512's gathers, which are slower than plain loads.
    static constexpr instruction_set widest =
        is_clang ? instruction_set::avx2 : instruction_set::avx512;
    static constexpr bool lends_lanes = false;

    const Row* rows;
    /// g++ vectorises a loop over structs only if it does not know how far apart they are.
    std::size_t stride = sizeof(Row);

    /// The plan knows which members are.
    static bool hides_computed(std::span<const std::uint32_t> /*fields*/) noexcept { return false; }

    [[nodiscard]] struct_lanes from(std::size_t first) const noexcept {
        return {rows + first, stride};
    }

    [[nodiscard, DIALEX_DETAIL_INLINE]] access operator[](std::size_t lane) const noexcept {
        if constexpr (is_clang) {
            return {rows[lane]};
        } else {
            return {
                *static_cast<const Row*>(static_cast<const void*>(bytes_at(rows) + lane * stride))};
        }
    }

    template <std::uint32_t Field, data_type Type, aspect Aspect>
    static constexpr reach reach_of() noexcept {
        using held = member<Row, Field>;
        using reader = typename held::placed_reader;
        constexpr bool is_plain = Type == data_type::number
                                      ? std::same_as<reader, number_reader<double>> ||
                                            std::same_as<reader, number_reader<std::int32_t>>
                                      : std::same_as<reader, scalar_reader<calendar_date>>;
        return held::has_offset && is_plain && Aspect == aspect::content ? reach::all_loops
                                                                         : reach::narrow_loops;
    }
};

/// Columns, whose cells' own types are known only at run time.
struct column_lanes {
    using access = column_access;

    static constexpr instruction_set widest = instruction_set::avx512;
    static constexpr bool lends_lanes = true;

    const column_view* columns;
    std::size_t first = 0;

    /// Whether a field is computed, so that only a row that reaches it may be read.
    [[nodiscard]] bool hides_computed(std::span<const std::uint32_t> fields) const noexcept {
        return has_computed(columns, fields);
    }

    [[nodiscard]] column_lanes from(std::size_t row) const noexcept { return {columns, row}; }

    [[nodiscard]] access operator[](std::size_t lane) const noexcept {
        return {columns, first + lane};
    }

    template <std::uint32_t Field, data_type Type, aspect Aspect>
    static constexpr reach reach_of() noexcept {
        return reach::none;
    }

    /// The lanes of a field: `into`, or a column of their type where it lies.
    template <class Lane>
    const Lane* gather(std::uint32_t field, cell_request request, Lane* into,
                       workspace* space) const {
        const column_view& column = columns[field];
        if constexpr (std::same_as<Lane, mask_word>) {
            bool truths[lanes];
            column.format->reader(request)(column, first, lanes, truths, space);
            widen(truths, into);
        } else if (column.lies_in_lanes(request)) {
            return static_cast<const Lane*>(static_cast<const void*>(column.cell(first)));
        } else {
            column.format->reader(request)(column, first, lanes, into, space);
        }
        return into;
    }

private:
    static void widen(const bool* truths, mask_word* DIALEX_DETAIL_RESTRICT words) noexcept {
        const std::byte* const bytes = bytes_at(truths);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            words[lane] = 0 - std::to_integer<mask_word>(bytes[lane]);
        }
    }
};

} // namespace dialex::detail
