#pragma once

#include <dialex/engine/block_instruction.hpp>
#include <dialex/engine/fast_arithmetic.hpp>
#include <dialex/engine/row_instruction.hpp>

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
    /// Saves the number at `spill`, and the flag at `other`.
    save,
    /// Ends the code, after the treatment that each names.
    finish,
    finish_if_finite,
    finish_or_nan,
};

/// How a test joins the flag. `replace` saves the old one first.
enum class link : std::uint8_t { replace, both, either };

/// One small operation, as a key of the handler tables.
struct micro {
    micro_kind kind = micro_kind::finish;
    source from = source::accumulator;
    /// A `form`, a `link`, or for `compare` an index into `relations`.
    std::uint8_t variant = 0;

    [[nodiscard]] constexpr std::size_t code() const noexcept {
        return (static_cast<std::size_t>(kind) * 4 + static_cast<std::size_t>(from)) * form_count +
               variant;
    }
};

inline constexpr std::size_t micro_codes = micro{micro_kind::finish_or_nan}.code() + 1;
inline constexpr op relations[]{op::equal, op::less, op::less_equal, op::greater,
                                op::greater_equal};

template <source From>
[[gnu::always_inline]] inline double fetch(const micro_operands& given, const std::byte* row,
                                           const std::byte* frame, double number) noexcept {
    if constexpr (From == source::constant) {
        return given.low;
    } else if constexpr (From == source::accumulator) {
        return number;
    } else {
        return read_slot<double>((From == source::field ? row : frame) + given.at);
    }
}

/// False to give up.
template <micro Micro>
[[gnu::always_inline]] inline bool perform(const micro_operands& given, const std::byte* row,
                                           std::byte* frame, double& number, bool& flag) noexcept {
    constexpr micro_kind kind = Micro.kind;
    if constexpr (kind <= micro_kind::load) {
        const double operand = fetch<Micro.from>(given, row, frame, number);
        if constexpr (kind != micro_kind::advance) {
            write_slot(frame + given.spill, number);
            number = kind == micro_kind::load ? operand : read_slot<double>(row + given.other);
        }
        if constexpr (kind != micro_kind::load) {
            number = advance<form{Micro.variant}, Micro.from == source::constant>(number, operand);
        }
    } else if constexpr (kind == micro_kind::give_up_unless_finite ||
                         kind == micro_kind::finish_if_finite) {
        return is_finite(number);
    } else if constexpr (kind == micro_kind::to_nan || kind == micro_kind::finish_or_nan) {
        number = finite_or_nan(number);
    } else if constexpr (kind == micro_kind::compare) {
        const double operand = fetch<Micro.from>(given, row, frame, number);
        write_slot(frame + given.spill, flag);
        flag = related<relations[Micro.variant]>(number, operand);
    } else if constexpr (kind == micro_kind::within || kind == micro_kind::flag) {
        unsigned holds = 0;
        if constexpr (kind == micro_kind::within) {
            const double subject = fetch<Micro.from>(given, row, frame, number);
            holds = unsigned{subject >= given.low} & unsigned{subject <= given.high};
        } else {
            holds =
                unsigned{Micro.from == source::frame ? read_slot<bool>(frame + given.at) : flag} ^
                static_cast<unsigned>(given.other);
        }
        if constexpr (link{Micro.variant} == link::replace) {
            write_slot(frame + given.spill, flag);
        }
        flag = ((link{Micro.variant} == link::replace ? holds
                 : link{Micro.variant} == link::both  ? holds & unsigned{flag}
                                                      : holds | unsigned{flag}) &
                1U) != 0;
    } else if constexpr (kind == micro_kind::save) {
        write_slot(frame + given.spill, number);
        write_slot(frame + given.other, flag);
    }
    return true;
}

template <micro... Micros>
DIALEX_UNFUSED row_outcome run_micros(const row_instruction* self, const std::byte* row,
                                      std::byte* frame, double number, bool flag) {
    const micro_operands* given = self->micro;
    if (!(perform<Micros>(*given++, row, frame, number, flag) && ...)) {
        return {number, row_outcome::gave_up};
    }
    if constexpr (((Micros.kind >= micro_kind::finish) || ...)) {
        return {number, flag ? 1U : 0U};
    } else {
        return self[1].run(self + 1, row, frame, number, flag);
    }
}

/// A set of small operations, numbered.
template <std::size_t Capacity>
struct micro_set {
    micro members[Capacity]{};
    std::size_t size = 0;
    /// By code, one more than the member's number, or 0.
    std::uint8_t numbers[micro_codes]{};

    constexpr micro_set& add(micro_kind kind, source from = source::accumulator,
                             unsigned variants = 1) noexcept {
        for (std::uint8_t variant = 0; variant < form_count; ++variant) {
            const micro added{kind, from, variant};
            if ((variants >> variant & 1U) != 0 && numbers[added.code()] == 0) {
                members[size] = added;
                numbers[added.code()] = static_cast<std::uint8_t>(++size);
            }
        }
        return *this;
    }
};

// Sets of variants. A constant is never subtracted: its negative is added. A saved result is
// nearly always the left operand.
inline constexpr unsigned every_form = 0b111111;
inline constexpr unsigned constant_forms = 0b111011;
inline constexpr unsigned forward_forms = 0b001111;
inline constexpr unsigned saved_forms = 0b110011;
inline constexpr unsigned every_link = 0b111;
inline constexpr unsigned every_relation = 0b11111;

inline constexpr auto arithmetic_micros =
    micro_set<80>{}
        .add(micro_kind::advance, source::field, every_form)
        .add(micro_kind::advance, source::constant, constant_forms)
        .add(micro_kind::advance, source::frame, saved_forms)
        .add(micro_kind::begin, source::field, forward_forms)
        .add(micro_kind::begin, source::constant, constant_forms);
inline constexpr auto after_arithmetic =
    micro_set(arithmetic_micros).add(micro_kind::finish_if_finite).add(micro_kind::finish_or_nan);

inline constexpr auto test_micros = micro_set<80>{}
                                        .add(micro_kind::within, source::field, every_link)
                                        .add(micro_kind::within, source::accumulator, every_link)
                                        .add(micro_kind::flag, source::frame, every_link);
inline constexpr auto before_test = micro_set(test_micros).add(micro_kind::give_up_unless_finite);
inline constexpr auto after_test = micro_set(test_micros).add(micro_kind::finish);

inline constexpr auto all_micros = micro_set(after_arithmetic)
                                       .add(micro_kind::advance, source::frame, every_form)
                                       .add(micro_kind::advance, source::accumulator, forward_forms)
                                       .add(micro_kind::load, source::field)
                                       .add(micro_kind::load, source::constant)
                                       .add(micro_kind::load, source::frame)
                                       .add(micro_kind::give_up_unless_finite)
                                       .add(micro_kind::to_nan)
                                       .add(micro_kind::within, source::field, every_link)
                                       .add(micro_kind::within, source::frame, every_link)
                                       .add(micro_kind::within, source::accumulator, every_link)
                                       .add(micro_kind::compare, source::field, every_relation)
                                       .add(micro_kind::compare, source::frame, every_relation)
                                       .add(micro_kind::flag, source::frame, every_link)
                                       .add(micro_kind::flag, source::accumulator)
                                       .add(micro_kind::save)
                                       .add(micro_kind::finish);

template <const auto& Firsts, const auto& Seconds, std::size_t... I>
row_handler find_pair(micro first, micro second, std::index_sequence<I...> /*all*/) noexcept {
    static constexpr row_handler handlers[]{
        run_micros<Firsts.members[I / Seconds.size], Seconds.members[I % Seconds.size]>...};
    const std::size_t a = Firsts.numbers[first.code()];
    const std::size_t b = Seconds.numbers[second.code()];
    return a == 0 || b == 0 ? nullptr : handlers[(a - 1) * Seconds.size + b - 1];
}

/// The handler that does both, or null.
inline row_handler handler_of(micro first, micro second) noexcept {
    const row_handler found = find_pair<arithmetic_micros, after_arithmetic>(
        first, second, std::make_index_sequence<arithmetic_micros.size * after_arithmetic.size>{});
    return found != nullptr
               ? found
               : find_pair<before_test, after_test>(
                     first, second, std::make_index_sequence<before_test.size * after_test.size>{});
}

inline row_handler handler_of(micro only) noexcept {
    return [only]<std::size_t... I>(std::index_sequence<I...>) {
        static constexpr row_handler handlers[]{run_micros<all_micros.members[I]>...};
        return handlers[all_micros.numbers[only.code()] - 1];
    }
    (std::make_index_sequence<all_micros.size>{});
}

} // namespace dialex::detail
