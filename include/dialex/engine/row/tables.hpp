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

    friend constexpr micro_set operator+(micro_set joined, const micro_set& more) noexcept {
        for (std::size_t i = 0; i < more.size; ++i) {
            joined.add(more.members[i].kind, more.members[i].from, 1U << more.members[i].variant);
        }
        return joined;
    }
};

namespace micros {

// Sets of variants. A constant is never subtracted: its negative is added. A saved result is
// nearly always the left operand.
inline constexpr unsigned every_form = 0b111111;
inline constexpr unsigned constant_forms = 0b111011;
inline constexpr unsigned forward_forms = 0b001111;
inline constexpr unsigned saved_forms = 0b110011;
inline constexpr unsigned every_link = 0b111;
inline constexpr unsigned every_relation = 0b11111;
inline constexpr unsigned every_source = 0b1111;

using enum micro_kind;

inline constexpr auto arithmetic = micro_set{}
                                       .add(advance, source::field, every_form)
                                       .add(advance, source::constant, constant_forms)
                                       .add(advance, source::frame, saved_forms)
                                       .add(begin, source::field, forward_forms)
                                       .add(begin, source::constant, constant_forms);
inline constexpr auto treatments = micro_set{}.add(give_up_unless_finite).add(to_nan);
inline constexpr auto after_arithmetic = arithmetic + treatments;

inline constexpr auto flags = micro_set{}.add(flag, source::frame, every_link);
inline constexpr auto field_tests = micro_set{}.add(within, source::field, every_link);
inline constexpr auto number_tests = micro_set{}
                                         .add(within, source::accumulator, every_link)
                                         .add(compare, source::field, every_relation)
                                         .add(compare, source::frame, every_relation);
inline constexpr auto tests =
    (flags + field_tests).add(within, source::accumulator, every_link).add(within, source::frame);
inline constexpr auto after_test = flags + field_tests;

inline constexpr auto before_treatment = micro_set{}.add(load, source::field);

inline constexpr auto conditions = micro_set{}.add(within, source::field).add(flag, source::frame);
inline constexpr auto choices = micro_set{}
                                    .add(select, source::field, every_source)
                                    .add(select, source::constant, every_source)
                                    .add(select, source::frame, every_source)
                                    .add(select, source::accumulator, every_source);

inline constexpr auto all =
    (after_arithmetic + tests + number_tests + treatments + before_treatment + choices)
        .add(advance, source::frame, every_form)
        .add(advance, source::accumulator, forward_forms)
        .add(load, source::constant)
        .add(load, source::frame)
        .add(within, source::frame, every_link)
        .add(flag, source::accumulator)
        .add(save);

} // namespace micros

template <std::size_t... I>
constexpr auto single_handlers(std::index_sequence<I...> /*all*/) noexcept {
    return std::array<row_handler, sizeof...(I)>{run_micros<micros::all.members[I]>...};
}

inline row_handler handler_of(micro only) noexcept {
    static constexpr auto handlers = single_handlers(std::make_index_sequence<micros::all.size>{});
    return handlers[micros::all.numbers[only.code()] - 1U];
}

template <const auto& Firsts, const auto& Seconds, std::size_t... I>
row_handler find_pair(micro first, micro second, std::index_sequence<I...> /*all*/) noexcept {
    static constexpr row_handler handlers[]{
        run_micros<Firsts.members[I / Seconds.size], Seconds.members[I % Seconds.size]>...};
    const std::size_t a = Firsts.numbers[first.code()];
    const std::size_t b = Seconds.numbers[second.code()];
    return a == 0 || b == 0 ? nullptr : handlers[(a - 1) * Seconds.size + b - 1];
}

template <const auto& Firsts, const auto& Seconds>
row_handler find_pair(micro first, micro second) noexcept {
    return find_pair<Firsts, Seconds>(first, second,
                                      std::make_index_sequence<Firsts.size * Seconds.size>{});
}

/// The handler that does both, or null. A dialect without IEEE operations builds few of them.
template <bool HasIeee>
row_handler pair_handler(micro first, micro second) noexcept {
    using namespace micros;
    if constexpr (HasIeee) {
        row_handler found = find_pair<arithmetic, after_arithmetic>(first, second);
        found = found != nullptr ? found : find_pair<tests, after_test>(first, second);
        found = found != nullptr ? found : find_pair<conditions, choices>(first, second);
        found = found != nullptr ? found : find_pair<treatments, number_tests>(first, second);
        return found != nullptr ? found : find_pair<before_treatment, treatments>(first, second);
    } else {
        return find_pair<flags, flags>(first, second);
    }
}

} // namespace dialex::detail
