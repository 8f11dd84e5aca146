#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/encoded.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>

namespace dialex::detail {

/// Room for any scalar.
struct slot {
    alignas(8) std::byte bytes[16];
};

/// A value whose type is known at run time.
struct tagged_slot {
    data_type type = data_type::null;
    slot content{};
};

/// A skipped step's slot holds leftovers, so a flag is read as a byte and not as a bool.
template <class T>
[[DIALEX_DETAIL_INLINE]] inline T read_slot(const void* from) noexcept {
    if constexpr (std::same_as<T, bool>) {
        return (*static_cast<const unsigned char*>(from) & 1U) != 0;
    } else if constexpr (std::same_as<T, decimal>) {
        // Member by member, as it was written: a wider load would wait for those stores.
        return decimal::from_parts(read_slot<std::int64_t>(from),
                                   read_slot<int>(static_cast<const std::byte*>(from) + 8));
    } else {
        T content;
        std::memcpy(static_cast<void*>(&content), from, sizeof content);
        return content;
    }
}

template <class T>
[[DIALEX_DETAIL_INLINE]] inline void write_slot(void* to, T content) noexcept {
    ::new (to) T(content);
}

template <scalar T>
slot slot_holding(T content) noexcept {
    slot made{};
    write_slot(&made, content);
    return made;
}

/// `texts` are those that a byte string lies among.
[[DIALEX_DETAIL_NOINLINE]] inline slot slot_holding(data_type type, encoded content,
                                                    const char* texts) noexcept {
    return visit_type(type, [&]<class T>(T) { return slot_holding(content.as<T>(texts)); });
}

/// The bytes that a scalar type takes.
constexpr std::size_t size_of(data_type type) noexcept {
    return visit_type(type, [](auto zero) { return sizeof zero; });
}

} // namespace dialex::detail
