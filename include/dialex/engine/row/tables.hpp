#pragma once

#include <dialex/engine/row/operations.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

/// Which small operations have a handler, alone and in pairs. Each handler costs build time, so
/// only those that often meet are paired.
namespace dialex::detail {

/// A set of small operations, numbered.
struct micro_set {
    micro members[64]{};
    std::size_t size = 0;
    /// By code, one more than the member's number, or 0.
    std::uint8_t numbers[micro_codes]{};

    constexpr micro_set& add(micro_kind kind, source from = source::top,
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

    friend constexpr micro_set operator+(micro_set joined, const micro_set& more) noexcept {
        for (std::size_t i = 0; i < more.size; ++i) {
            joined.add(more.members[i].kind, more.members[i].from, 1U << more.members[i].variant);
        }
        return joined;
    }
};

namespace micros {

// Sets of variants. A constant is never subtracted: its negative is added. The second number of the
// stack is nearly always a left operand.
inline constexpr unsigned every_form = 0b111111;
inline constexpr unsigned forward_forms = 0b001111;
inline constexpr unsigned constant_forms = 0b111011;
inline constexpr unsigned stacked_forms = 0b110011;
inline constexpr unsigned dividing = 0b101000;
inline constexpr unsigned every_link = 0b111;
inline constexpr unsigned every_relation = 0b11111;
inline constexpr unsigned up_to_top = 0b01111;

using enum micro_kind;

constexpr micro_set advances(unsigned forms) noexcept {
    return micro_set{}
        .add(advance, source::field, forms)
        .add(advance, source::constant, forms & constant_forms)
        .add(advance, source::second, forms & stacked_forms);
}

constexpr micro_set beginnings(unsigned forms) noexcept {
    return micro_set{}
        .add(begin, source::field, forms & forward_forms)
        .add(begin, source::constant, forms & constant_forms);
}

inline constexpr auto alone = micro_set{}.add(no_micro.kind, no_micro.from);
inline constexpr auto treatments = micro_set{}.add(give_up_unless_finite).add(to_nan);
inline constexpr auto quick_arithmetic = advances(~dividing) + beginnings(~dividing);
/// A constant is seldom divided.
inline constexpr auto divisions =
    (advances(dividing & forward_forms) + beginnings(dividing & forward_forms))
        .add(advance, source::field, dividing)
        .add(advance, source::second, dividing& stacked_forms);
inline constexpr auto arithmetic = quick_arithmetic + divisions;
inline constexpr auto after_arithmetic = quick_arithmetic + treatments;
inline constexpr auto endings =
    micro_set(alone)
        .add(advance, source::field, ~dividing)
        .add(advance, source::constant, ~dividing& forward_forms& constant_forms)
        .add(advance, source::second, stacked_forms);

inline constexpr auto flags = micro_set{}.add(flag, source::frame, every_link);
inline constexpr auto after_test = micro_set(flags).add(within, source::field, every_link);
inline constexpr auto tests =
    micro_set(after_test).add(within, source::top, every_link).add(within, source::frame);

inline constexpr auto before_number_test =
    micro_set{}.add(give_up_unless_finite).add(load, source::field);
inline constexpr auto number_tests =
    micro_set{}.add(within, source::top, every_link).add(compare, source::field, every_relation);

inline constexpr auto held_condition = micro_set{}.add(flag);
inline constexpr auto other_conditions =
    micro_set{}.add(within, source::field).add(flag, source::frame);
inline constexpr auto choices = micro_set{}
                                    .add(select, source::field, up_to_top)
                                    .add(select, source::constant, up_to_top)
                                    .add(select, source::frame, up_to_top)
                                    .add(select, source::top, 0b10111)
                                    .add(select, source::second, 0b01000);

/// With `ieee_singles`, every operation that a compiler can ask for.
inline constexpr auto singles = (tests + number_tests)
                                    .add(load, source::field)
                                    .add(load, source::constant)
                                    .add(load, source::frame)
                                    .add(within, source::frame, every_link)
                                    .add(compare, source::frame, every_relation)
                                    .add(compare, source::second, every_relation)
                                    .add(flag);
inline constexpr auto ieee_singles = (advances(every_form) + beginnings(every_form) + treatments)
                                         .add(advance, source::frame, every_form)
                                         .add(advance, source::top, forward_forms)
                                         .add(advance, source::second, every_form)
                                         .add(compare_finite, source::field, every_relation)
                                         .add(compare_finite, source::frame, every_relation)
                                         .add(compare_finite, source::second, every_relation);

} // namespace micros

template <const auto& Firsts, const auto& Seconds, exit_kind Exit, std::size_t... I>
constexpr auto pair_handlers(std::index_sequence<I...> /*all*/) noexcept {
    using table = std::array<row_handler, sizeof...(I)>;
    if constexpr (Seconds.members[0].kind == micro_kind::select) {
        return table{
            run_choice<Firsts.members[I / Seconds.size], Seconds.members[I % Seconds.size]>...};
    } else {
        return table{run_micros<Exit, Firsts.members[I / Seconds.size],
                                Seconds.members[I % Seconds.size]>...};
    }
}

/// The handlers for each of one set with each of another.
struct pair_table {
    const micro_set* firsts;
    const micro_set* seconds;
    const row_handler* handlers;
    bool stops;
};

template <const auto& Firsts, const auto& Seconds, exit_kind Exit>
inline constexpr auto pair_handlers_of =
    pair_handlers<Firsts, Seconds, Exit>(std::make_index_sequence<Firsts.size * Seconds.size>{});

template <const auto& Firsts, const auto& Seconds, exit_kind Exit = exit_kind::either>
inline constexpr pair_table pairs{&Firsts, &Seconds, pair_handlers_of<Firsts, Seconds, Exit>.data(),
                                  Exit == exit_kind::stop};

/// A dialect without IEEE operations builds few handlers.
template <bool HasIeee>
constexpr auto make_pair_tables() noexcept {
    using namespace micros;
    if constexpr (HasIeee) {
        return std::array{pairs<arithmetic, after_arithmetic, exit_kind::next>,
                          pairs<ieee_singles, alone>,
                          pairs<singles, alone>,
                          pairs<arithmetic, endings, exit_kind::stop>,
                          pairs<quick_arithmetic, divisions, exit_kind::next>,
                          pairs<tests, after_test>,
                          pairs<other_conditions, choices>,
                          pairs<held_condition, choices>,
                          pairs<before_number_test, number_tests>};
    } else {
        return std::array{pairs<singles, alone>, pairs<held_condition, choices>,
                          pairs<flags, flags>};
    }
}

/// The handler that does both, or null. Every operation has one with `no_micro`, but a `select`,
/// which has one after the flag in its register. One that is wanted as the `last` stops without
/// looking.
template <bool HasIeee>
row_handler pair_handler(micro first, micro second, bool last) noexcept {
    static constexpr auto tables = make_pair_tables<HasIeee>();
    for (const pair_table& each : tables) {
        const std::size_t a = each.firsts->numbers[first.code()];
        const std::size_t b = each.seconds->numbers[second.code()];
        if (a != 0 && b != 0 && each.stops == last) {
            return each.handlers[(a - 1) * each.seconds->size + b - 1];
        }
    }
    return nullptr;
}

} // namespace dialex::detail
