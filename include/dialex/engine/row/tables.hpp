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
    micro members[96]{};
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
inline constexpr auto arithmetic = advances(every_form) + beginnings(every_form);
inline constexpr auto quick_arithmetic = advances(~dividing) + beginnings(~dividing);
inline constexpr auto divisions = advances(dividing) + beginnings(dividing);
inline constexpr auto after_arithmetic = quick_arithmetic + treatments;
inline constexpr auto quick_endings = advances(~dividing) + alone;
inline constexpr auto dividing_endings = advances(dividing);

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

inline constexpr auto all = (arithmetic + tests + number_tests + treatments)
                                .add(advance, source::frame, every_form)
                                .add(advance, source::top, forward_forms)
                                .add(advance, source::second, every_form)
                                .add(load, source::field)
                                .add(load, source::constant)
                                .add(load, source::frame)
                                .add(within, source::frame, every_link)
                                .add(compare, source::frame, every_relation)
                                .add(compare, source::second, every_relation)
                                .add(compare_finite, source::field, every_relation)
                                .add(compare_finite, source::frame, every_relation)
                                .add(compare_finite, source::second, every_relation)
                                .add(flag);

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

/// Sets `found` if there is one among the handlers for each of `Firsts` with each of `Seconds`.
template <const auto& Firsts, const auto& Seconds, exit_kind Exit = exit_kind::either>
bool find_pair(micro first, micro second, row_handler& found) noexcept {
    static constexpr auto handlers = pair_handlers<Firsts, Seconds, Exit>(
        std::make_index_sequence<Firsts.size * Seconds.size>{});
    const std::size_t a = Firsts.numbers[first.code()];
    const std::size_t b = Seconds.numbers[second.code()];
    found = a == 0 || b == 0 ? nullptr : handlers[(a - 1) * Seconds.size + b - 1];
    return found != nullptr;
}

/// The handler that does both, or null. Every operation has one with `no_micro`, but a `select`,
/// which has one after the flag in its register. One that is wanted as the `last` stops without
/// looking. A dialect without IEEE operations builds few of them.
template <bool HasIeee>
row_handler pair_handler(micro first, micro second, bool last) noexcept {
    using namespace micros;
    row_handler found = nullptr;
    if constexpr (HasIeee) {
        if (last ? find_pair<arithmetic, quick_endings, exit_kind::stop>(first, second, found) ||
                       find_pair<quick_arithmetic, dividing_endings, exit_kind::stop>(first, second,
                                                                                      found)
                 : find_pair<arithmetic, after_arithmetic, exit_kind::next>(first, second, found) ||
                       find_pair<quick_arithmetic, divisions, exit_kind::next>(first, second,
                                                                               found) ||
                       find_pair<tests, after_test>(first, second, found) ||
                       find_pair<other_conditions, choices>(first, second, found) ||
                       find_pair<before_number_test, number_tests>(first, second, found)) {
            return found;
        }
    }
    return !last && (find_pair<all, alone>(first, second, found) ||
                     find_pair<held_condition, choices>(first, second, found) ||
                     find_pair<flags, flags>(first, second, found))
               ? found
               : nullptr;
}

} // namespace dialex::detail
