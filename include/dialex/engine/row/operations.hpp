#pragma once

#include <dialex/engine/row/instruction.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>

/// The row evaluator's own instructions. The small ones come two to a handler, since going from
/// one handler to the next costs more than they do.
namespace dialex::detail {

/// Where a number comes from: `top` and `second` are those of the stack.
enum class source : std::uint8_t { field, constant, frame, top, second };
inline constexpr std::size_t source_count = 5;

/// Each pops the numbers that it takes from the stack, and pushes any that it gives.
enum class micro_kind : std::uint8_t {
    /// top `form` operand
    advance,
    /// field `form` operand
    begin,
    load,
    give_up_unless_finite,
    to_nan,
    /// flag = flag `link` (low <= operand <= high)
    within,
    /// flag = top `relation` operand
    compare,
    /// The same, but false unless both are finite.
    compare_finite,
    /// flag = flag `link` a flag in the frame or its register, inverted if `other` is 1
    flag,
    /// condition ? operand : the `other` operand, whose source is the variant
    select,
};

/// How a test joins the flag. `replace` saves the old one first.
enum class link : std::uint8_t { replace, both, either };

/// One small operation, as a key of the handler tables.
struct micro {
    micro_kind kind = micro_kind::load;
    source from = source::top;
    /// A `form`, a `link`, a `source`, or for a comparison an index into `relations`.
    std::uint8_t variant = 0;

    [[nodiscard]] constexpr std::size_t code() const noexcept {
        return (static_cast<std::size_t>(kind) * source_count + static_cast<std::size_t>(from)) *
                   form_count +
               variant;
    }

    friend constexpr bool operator==(micro, micro) = default;
};

inline constexpr std::size_t micro_codes =
    micro{micro_kind::select, source::second}.code() + form_count;
inline constexpr op relations[]{op::equal, op::less, op::less_equal, op::greater,
                                op::greater_equal};

/// A handler's registers, while it works on them.
struct row_registers {
    row_flag flag;
    double top;
    double second;
    double third;
    double fourth;

    [[DIALEX_DETAIL_INLINE]] void push(double number) noexcept {
        fourth = third;
        third = second;
        second = top;
        top = number;
    }

    /// Takes the second number out from under the top one.
    [[DIALEX_DETAIL_INLINE]] double take_second() noexcept {
        const double taken = second;
        second = third;
        third = fourth;
        return taken;
    }
};

template <source From>
[[DIALEX_DETAIL_INLINE]] inline double fetch(std::int32_t at, const double& constant,
                                             const std::byte* row, const std::byte* frame,
                                             row_registers& held) noexcept {
    if constexpr (From == source::constant) {
        return constant;
    } else if constexpr (From == source::top) {
        return held.top;
    } else if constexpr (From == source::second) {
        return held.take_second();
    } else {
        return read_slot<double>((From == source::field ? row : frame) + at);
    }
}

template <micro Micro>
[[DIALEX_DETAIL_INLINE]] inline row_flag test(const micro_operands& given, const std::byte* row,
                                              const std::byte* frame,
                                              row_registers& held) noexcept {
    if constexpr (Micro.kind == micro_kind::flag) {
        return (Micro.from == source::frame ? row_flag{read_slot<bool>(frame + given.at)}
                                            : held.flag) ^
               static_cast<row_flag>(given.other);
    } else if constexpr (Micro.kind == micro_kind::within) {
        const double subject = fetch<Micro.from>(given.at, given.low, row, frame, held);
        if constexpr (Micro.from == source::top) {
            held.top = held.take_second();
        }
        return row_flag{subject >= given.low} & row_flag{subject <= given.high};
    } else {
        const double right = fetch<Micro.from>(given.at, given.low, row, frame, held);
        const double left = std::exchange(held.top, held.take_second());
        return Micro.kind == micro_kind::compare
                   ? related<relations[Micro.variant]>(left, right)
                   : related<relations[Micro.variant]>(contagious(left), contagious(right));
    }
}

template <micro Micro>
[[DIALEX_DETAIL_INLINE]] inline void perform(const micro_operands& given, const std::byte* row,
                                             std::byte* frame, row_registers& held) noexcept {
    constexpr micro_kind kind = Micro.kind;
    if constexpr (kind <= micro_kind::load) {
        const double operand = fetch<Micro.from>(given.at, given.low, row, frame, held);
        if constexpr (kind != micro_kind::advance) {
            held.push(kind == micro_kind::load ? operand : read_slot<double>(row + given.other));
        }
        if constexpr (kind != micro_kind::load) {
            held.top =
                advance<form{Micro.variant}, Micro.from == source::constant>(held.top, operand);
        }
    } else if constexpr (kind == micro_kind::to_nan) {
        held.top = finite_or_nan(held.top);
    } else {
        const row_flag holds = test<Micro>(given, row, frame, held);
        if constexpr (kind == micro_kind::compare || kind == micro_kind::compare_finite ||
                      link{Micro.variant} == link::replace) {
            write_slot(frame + given.spill, static_cast<unsigned char>(held.flag));
            held.flag = holds;
        } else {
            held.flag = link{Micro.variant} == link::both ? held.flag & holds : held.flag | holds;
        }
    }
}

/// How a handler ends. Looking for the `stop` costs less than a jump to it; arithmetic is quick
/// enough to be worth a second handler that need not look.
enum class exit_kind : std::uint8_t { next, stop, either };

/// The absence of a second operation.
inline constexpr micro no_micro{micro_kind::load, source::top};

template <exit_kind Exit, micro First, micro Second>
DIALEX_DETAIL_UNFUSED row_outcome run_micros(const row_instruction* self, const std::byte* row,
                                             std::byte* frame, row_flag flag, double number,
                                             double second, double third, double fourth) {
    row_registers held{flag, number, second, third, fourth};
    if constexpr (First.kind != micro_kind::give_up_unless_finite) {
        perform<First>(self->micro[0], row, frame, held);
    } else if (!is_finite(held.top)) [[unlikely]] {
        return {held.top, row_outcome::gave_up};
    }
    if constexpr (Second.kind == micro_kind::give_up_unless_finite) {
        if (!is_finite(held.top)) [[unlikely]] {
            return {held.top, row_outcome::gave_up};
        }
    } else if constexpr (Second != no_micro) {
        perform<Second>(self->micro[1], row, frame, held);
    }
    if constexpr (Exit == exit_kind::either) {
        if (self[1].run == stop) {
            return {held.top, held.flag};
        }
    }
    if constexpr (Exit == exit_kind::stop) {
        return {held.top, held.flag};
    } else {
        return self[1].run(self + 1, row, frame, held.flag, held.top, held.second, held.third,
                           held.fourth);
    }
}

/// A choice between numbers, with a mask and without leaving their registers. Its condition is a
/// `within` or a `flag`, which does not change the flag.
template <micro Condition, micro Choice>
row_outcome run_choice(const row_instruction* self, const std::byte* row, std::byte* frame,
                       row_flag flag, double number, double second, double third, double fourth) {
    const auto& [asked, given] = self->micro;
    row_registers held{flag, number, second, third, fourth};
    const number_mask mask = [&](const micro_operands& tested) DIALEX_DETAIL_INLINE_LAMBDA {
        if constexpr (Condition.kind == micro_kind::within) {
            return number_mask(tested.low, read_slot<double>(row + tested.at), tested.high);
        } else {
            return number_mask(test<Condition>(tested, row, frame, held) != 0);
        }
    }(asked);
    constexpr source otherwise{Choice.variant};
    const double yes = fetch<Choice.from>(given.at, given.low, row, frame, held);
    const double no = fetch<otherwise>(given.other, given.high, row, frame, held);
    if constexpr (Choice.from != source::top && otherwise != source::top) {
        held.push(0);
    }
    held.top = mask.pick(yes, no);
    if (self[1].run == stop) {
        return {held.top, flag};
    }
    return self[1].run(self + 1, row, frame, flag, held.top, held.second, held.third, held.fourth);
}

} // namespace dialex::detail
