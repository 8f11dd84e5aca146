#pragma once

#include <dialex/engine/row/instruction.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/support/instruction_set.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

/// The row evaluator's own instructions. The small ones come two to a handler, since going from
/// one handler to the next costs more than they do.
namespace dialex::detail {

/// Where a number comes from.
enum class source : std::uint8_t { field, constant, frame, accumulator };

enum class micro_kind : std::uint8_t {
    /// number = number `form` operand
    advance,
    /// Saves the number; number = field `form` operand
    begin,
    /// Saves the number; number = operand
    load,
    give_up_unless_finite,
    to_nan,
    /// flag = flag `link` (low <= operand <= high)
    within,
    /// flag = flag `link` (number `relation` operand)
    compare,
    /// flag = flag `link` a flag in the frame, inverted if `other` is 1
    flag,
    /// Saves the number; number = flag ? operand : the `other` operand, whose source is the variant
    select,
    /// Saves the number at `spill`, and the flag at `other`.
    save,
};

/// How a test joins the flag. `replace` saves the old one first.
enum class link : std::uint8_t { replace, both, either };

/// One small operation, as a key of the handler tables.
struct micro {
    micro_kind kind = micro_kind::save;
    source from = source::accumulator;
    /// A `form`, a `link`, a `source`, or for `compare` an index into `relations`.
    std::uint8_t variant = 0;

    [[nodiscard]] constexpr std::size_t code() const noexcept {
        return (static_cast<std::size_t>(kind) * 4 + static_cast<std::size_t>(from)) * form_count +
               variant;
    }
};

inline constexpr std::size_t micro_codes = micro{micro_kind::save}.code() + 1;
inline constexpr op relations[]{op::equal, op::less, op::less_equal, op::greater,
                                op::greater_equal};

template <source From>
[[gnu::always_inline]] inline double fetch(std::int32_t at, const double& constant,
                                           const std::byte* row, const std::byte* frame,
                                           double number) noexcept {
    if constexpr (From == source::constant) {
        return constant;
    } else if constexpr (From == source::accumulator) {
        return number;
    } else {
        return read_slot<double>((From == source::field ? row : frame) + at);
    }
}

template <micro Micro>
[[gnu::always_inline]] inline row_flag test(const micro_operands& given, const std::byte* row,
                                            const std::byte* frame, double number,
                                            row_flag flag) noexcept {
    if constexpr (Micro.kind == micro_kind::within) {
        const double subject = fetch<Micro.from>(given.at, given.low, row, frame, number);
        return row_flag{subject >= given.low} & row_flag{subject <= given.high};
    } else {
        return (Micro.from == source::frame ? row_flag{read_slot<bool>(frame + given.at)} : flag) ^
               static_cast<row_flag>(given.other);
    }
}

/// False to give up.
template <micro Micro>
[[gnu::always_inline]] inline bool perform(const micro_operands& given, const std::byte* row,
                                           std::byte* frame, double& number,
                                           row_flag& flag) noexcept {
    constexpr micro_kind kind = Micro.kind;
    if constexpr (kind <= micro_kind::load) {
        const double operand = fetch<Micro.from>(given.at, given.low, row, frame, number);
        if constexpr (kind != micro_kind::advance) {
            write_slot(frame + given.spill, number);
            number = kind == micro_kind::load ? operand : read_slot<double>(row + given.other);
        }
        if constexpr (kind != micro_kind::load) {
            number = advance<form{Micro.variant}, Micro.from == source::constant>(number, operand);
        }
    } else if constexpr (kind == micro_kind::give_up_unless_finite) {
        return is_finite(number);
    } else if constexpr (kind == micro_kind::to_nan) {
        number = finite_or_nan(number);
    } else if constexpr (kind == micro_kind::select) {
        // With a mask: there is no branch to mispredict.
        const auto yes = std::bit_cast<std::uint64_t>(
            fetch<Micro.from>(given.at, given.low, row, frame, number));
        const auto no = std::bit_cast<std::uint64_t>(
            fetch<source{Micro.variant}>(given.other, given.high, row, frame, number));
        write_slot(frame + given.spill, number);
        number = std::bit_cast<double>(no ^ ((yes ^ no) & (0 - flag)));
    } else if constexpr (kind == micro_kind::compare) {
        const double operand = fetch<Micro.from>(given.at, given.low, row, frame, number);
        write_slot(frame + given.spill, static_cast<unsigned char>(flag));
        flag = row_flag{related<relations[Micro.variant]>(number, operand)};
    } else if constexpr (kind == micro_kind::within || kind == micro_kind::flag) {
        const row_flag holds = test<Micro>(given, row, frame, number, flag);
        if constexpr (link{Micro.variant} == link::replace) {
            write_slot(frame + given.spill, static_cast<unsigned char>(flag));
            flag = holds;
        } else {
            flag = link{Micro.variant} == link::both ? flag & holds : flag | holds;
        }
    } else if constexpr (kind == micro_kind::save) {
        write_slot(frame + given.spill, number);
        write_slot(frame + given.other, static_cast<unsigned char>(flag));
    }
    return true;
}

template <micro... Micros>
DIALEX_DETAIL_UNFUSED row_outcome run_micros(const row_instruction* self, const std::byte* row,
                                             std::byte* frame, double number, row_flag flag) {
    const micro_operands* given = self->micro;
    const bool sound = (perform<Micros>(*given++, row, frame, number, flag) && ...);
    const row_handler next = sound ? self[1].run : give_up;
    // A test costs less than one more indirect jump.
    if (next == stop) {
        return {number, flag};
    }
    return next(self + 1, row, frame, number, flag);
}

} // namespace dialex::detail
