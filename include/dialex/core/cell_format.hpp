#pragma once

#include <dialex/core/cell.hpp>
#include <dialex/core/data_type.hpp>

#include <concepts>
#include <cstddef>
#include <new>
#include <type_traits>

namespace dialex::detail {

/// Reads one aspect of a cell (a scalar, or whether it is there) with the storage type erased.
struct cell_reader {
    void (*one)(const std::byte* cell, void* out) = nullptr;
    void (*many)(const std::byte* first, std::size_t stride, std::size_t count,
                 void* out) = nullptr;
};

template <cell T, scalar S, bool Presence>
struct erased_reader {
    static auto read(const std::byte* at) {
        const T& cell = *static_cast<const T*>(static_cast<const void*>(at));
        if constexpr (Presence) {
            return cell_traits<T>::template holds<S>(cell);
        } else {
            return cell_traits<T>::template read<S>(cell);
        }
    }

    using result = std::conditional_t<Presence, bool, S>;

    static void one(const std::byte* cell, void* out) { ::new (out) result(read(cell)); }

    static void many(const std::byte* first, std::size_t stride, std::size_t count, void* out) {
        auto* const results = static_cast<result*>(out);
#pragma GCC unroll 4
        for (std::size_t i = 0; i < count; ++i) {
            results[i] = read(first + i * stride);
        }
    }
};

/// A storage type, erased.
struct cell_format {
    data_type type;
    bool nullable;
    /// A plain double, which evaluators read where it lies.
    bool is_double;
    /// Null functions when the storage never holds that type.
    cell_reader (*reader)(data_type wanted, bool presence);
};

template <cell T>
cell_reader reader_of(data_type wanted, bool presence) {
    return visit_type(wanted, [presence]<class S>(S) -> cell_reader {
        if constexpr (cell_traits<T>::template readable<S>) {
            using flag = erased_reader<T, S, true>;
            using content = erased_reader<T, S, false>;
            return presence ? cell_reader{flag::one, flag::many}
                            : cell_reader{content::one, content::many};
        } else {
            return {};
        }
    });
}

template <cell T>
inline constexpr cell_format format_of{cell_traits<T>::type, cell_traits<T>::nullable,
                                       std::same_as<T, double>, reader_of<T>};

/// Whether a field declared as `declared` can be read from a value of type `held`.
constexpr bool fits(data_type held, data_type declared) noexcept {
    return held == declared || (held == data_type::decimal && declared == data_type::number);
}

/// Where a field's cells lie: row i is at `first + i * stride`.
struct column_view {
    const cell_format* format = nullptr;
    const std::byte* first = nullptr;
    std::size_t stride = 0;
};

} // namespace dialex::detail
