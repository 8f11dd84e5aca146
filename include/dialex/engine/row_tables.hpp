#pragma once

#include <dialex/engine/row_operations.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

/// Which small operations have a handler, alone and in pairs. Each handler costs build time, so
/// only those that often meet are paired.
namespace dialex::detail {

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

inline constexpr auto flag_micros =
    micro_set<80>{}.add(micro_kind::flag, source::frame, every_link);
inline constexpr auto after_flag = micro_set(flag_micros).add(micro_kind::finish);

inline constexpr auto test_micros = micro_set(flag_micros)
                                        .add(micro_kind::within, source::field, every_link)
                                        .add(micro_kind::within, source::accumulator, every_link);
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

template <std::size_t... I>
constexpr auto single_handlers(std::index_sequence<I...> /*all*/) noexcept {
    return std::array<row_handler, sizeof...(I)>{run_micros<all_micros.members[I]>...};
}

inline row_handler handler_of(micro only) noexcept {
    static constexpr auto handlers = single_handlers(std::make_index_sequence<all_micros.size>{});
    return handlers[all_micros.numbers[only.code()] - 1U];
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
    if constexpr (HasIeee) {
        const row_handler found = find_pair<arithmetic_micros, after_arithmetic>(first, second);
        return found != nullptr ? found : find_pair<before_test, after_test>(first, second);
    } else {
        return find_pair<flag_micros, after_flag>(first, second);
    }
}

} // namespace dialex::detail
