#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/encoded.hpp>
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
        if constexpr (byte_string<T>) {
            return append(space, type_of<T>, bytes_in(held));
        } else {
            const encoded content = encoded::of(held);
            return append(space, {content.wide_part, content.narrow_part,
                                  static_cast<std::int32_t>(type_of<T>)});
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
        if constexpr (byte_string<T>) {
            return T{first_bytes(skip_bytes(rest_, sizeof found), found.text_size())};
        } else {
            return encoded{found.wide_part, found.narrow_part}.as<T>();
        }
    }

    constexpr void pop_front() noexcept {
        rest_ = skip_bytes(rest_, sizeof(header) + front_header().text_size());
    }

private:
    /// A text's bytes follow it.
    struct header {
        std::int64_t wide_part = 0;
        std::int32_t narrow_part = 0;
        std::int32_t type = static_cast<std::int32_t>(data_type::null);

        [[nodiscard]] constexpr std::size_t text_size() const noexcept {
            return is_byte_string(static_cast<data_type>(type))
                       ? static_cast<std::size_t>(wide_part)
                       : 0;
        }
    };
    using header_bytes = std::array<char, sizeof(header)>;

    [[DIALEX_DETAIL_NOINLINE]] constexpr packed_list& append(workspace& space, header made) {
        const auto spelt = std::bit_cast<header_bytes>(made);
        rest_ = space.concatenate(rest_, {spelt.data(), spelt.size()});
        return *this;
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr packed_list& append(workspace& space, data_type type,
                                                             std::string_view text) {
        append(space,
               header{static_cast<std::int64_t>(text.size()), 0, static_cast<std::int32_t>(type)});
        rest_ = space.concatenate(rest_, text);
        return *this;
    }

    /// That of NULL where the list is empty.
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr header front_header() const noexcept {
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
