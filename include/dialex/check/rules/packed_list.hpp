#pragma once

#include <dialex/support/text.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/evaluation/workspace.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::detail {

/// Any number of values, of any type or NULL, as raw bytes. Steps have one static type each, so
/// that is how such values go to a host's function and come back.
class packed_list {
public:
    constexpr explicit packed_list(raw_view packed = {}) noexcept : rest_(packed.bytes) {}

    [[nodiscard]] constexpr raw_view bytes() const noexcept { return {rest_}; }
    [[nodiscard]] constexpr bool empty() const noexcept { return rest_.empty(); }

    template <scalar T>
    constexpr packed_list& append(workspace& space, T held) {
        if constexpr (std::same_as<T, std::string_view>) {
            return append(space, data_type::text, held);
        } else if constexpr (std::same_as<T, raw_view>) {
            return append(space, data_type::raw, held.bytes);
        } else {
            return append(space, header_of(held));
        }
    }

    constexpr packed_list& append_null(workspace& space) { return append(space, header{}); }

    [[nodiscard]] constexpr data_type front_type() const noexcept {
        return static_cast<data_type>(front_header().type);
    }

    /// The first value, or a zero if it is not a T.
    template <scalar T>
    [[nodiscard]] constexpr T front() const noexcept {
        const header found = front_type() == type_of<T> ? front_header() : header{};
        if constexpr (std::same_as<T, std::string_view> || std::same_as<T, raw_view>) {
            return T{first_bytes(skip_bytes(rest_, sizeof found), found.text_size())};
        } else if constexpr (std::same_as<T, double>) {
            return std::bit_cast<double>(found.large);
        } else if constexpr (std::same_as<T, decimal>) {
            return decimal::from_parts(found.large, found.small);
        } else if constexpr (std::same_as<T, timestamp>) {
            return {{static_cast<std::int32_t>(found.large)}, {found.small}};
        } else if constexpr (std::same_as<T, bool>) {
            return found.small != 0;
        } else {
            return T{found.small};
        }
    }

    constexpr void pop_front() noexcept {
        rest_ = skip_bytes(rest_, sizeof(header) + front_header().text_size());
    }

private:
    /// A text's bytes follow it.
    struct header {
        std::int64_t large = 0;
        std::int32_t small = 0;
        std::int32_t type = static_cast<std::int32_t>(data_type::null);

        [[nodiscard]] constexpr std::size_t text_size() const noexcept {
            const auto held = static_cast<data_type>(type);
            return held == data_type::text || held == data_type::raw
                       ? static_cast<std::size_t>(large)
                       : 0;
        }
    };
    using header_bytes = std::array<char, sizeof(header)>;

    template <scalar T>
    static constexpr header header_of(T held) noexcept {
        constexpr auto type = static_cast<std::int32_t>(type_of<T>);
        if constexpr (std::same_as<T, double>) {
            return {std::bit_cast<std::int64_t>(held), 0, type};
        } else if constexpr (std::same_as<T, decimal>) {
            return {held.significand(), held.exponent(), type};
        } else if constexpr (std::same_as<T, timestamp>) {
            return {held.date.julian_day, held.time.milliseconds, type};
        } else if constexpr (std::same_as<T, bool>) {
            return {0, held ? 1 : 0, type};
        } else {
            return {0, std::bit_cast<std::int32_t>(held), type};
        }
    }

    constexpr packed_list& append(workspace& space, header made) {
        const auto spelt = std::bit_cast<header_bytes>(made);
        rest_ = space.concatenate(rest_, {spelt.data(), spelt.size()});
        return *this;
    }

    constexpr packed_list& append(workspace& space, data_type type, std::string_view text) {
        append(space,
               header{static_cast<std::int64_t>(text.size()), 0, static_cast<std::int32_t>(type)});
        rest_ = space.concatenate(rest_, text);
        return *this;
    }

    /// That of NULL where the list is empty.
    [[nodiscard]] constexpr header front_header() const noexcept {
        if (rest_.size() < sizeof(header)) {
            return {};
        }
        header_bytes spelt{};
        copy_bytes(first_bytes(rest_, spelt.size()), spelt.data());
        return std::bit_cast<header>(spelt);
    }

    std::string_view rest_;
};

} // namespace dialex::detail
