#pragma once

#include <dialex/core/cell.hpp>
#include <dialex/core/data_type.hpp>

#include <concepts>
#include <cstddef>
#include <new>
#include <type_traits>

namespace dialex::detail {

/// Reads one aspect of `count` cells (a scalar, or whether it is there) into an array.
using cell_reader = void (*)(const std::byte* first, std::size_t stride, std::size_t count,
                             void* out);

template <cell T, scalar S, bool Presence>
struct erased_reader {
    static constexpr bool is_quick =
        cell_traits<T>::type <= data_type::decimal || cell_traits<T>::type == data_type::date;
    static auto read(const std::byte* at) {
        const T& cell = *static_cast<const T*>(static_cast<const void*>(at));
        if constexpr (Presence) {
            return cell_traits<T>::template holds<S>(cell);
        } else {
            return cell_traits<T>::template read<S>(cell);
        }
    }
};

/// Loops over cells `Stride` apart, which is faster than a stride that is given (0).
template <std::size_t Stride>
struct strided {
    template <class Reader>
    struct read_cells {
        static void run(const std::byte* first, std::size_t given, std::size_t count, void* out) {
            using result = decltype(Reader::read(first));
            constexpr std::size_t group = Stride != 0 && Reader::is_quick ? 8 : 1;
            auto* const results = static_cast<result*>(out);
            std::size_t done = 0;
            for (; group > 1 && done + group <= count; done += group) {
                read_group<group>(first + done * Stride, results + done);
            }
            for (; done < count; ++done) {
                ::new (results + done)
                    result(Reader::read(first + done * (Stride != 0 ? Stride : given)));
            }
        }

        template <std::size_t Count, class Result>
        static void read_group(const std::byte* first, Result* __restrict results) {
#pragma GCC unroll 8
            for (std::size_t i = 0; i < Count; ++i) {
                ::new (results + i) Result(Reader::read(first + i * Stride));
            }
        }
    };
};

/// A storage type, erased.
struct cell_format {
    data_type type;
    bool nullable;
    /// A plain double, which evaluators read where it lies.
    bool is_double;

    cell_reader (*reader)(data_type wanted, bool presence);
};

/// `Function<erased_reader>::run` for the aspect asked for, or null if T never holds that type.
template <cell T, template <class> class Function>
auto function_for(data_type wanted, bool presence) {
    using pointer = decltype(&Function<erased_reader<bool, bool, true>>::run);
    return visit_type(wanted, [presence]<class S>(S) -> pointer {
        if constexpr (cell_traits<T>::template readable<S>) {
            return presence ? Function<erased_reader<T, S, true>>::run
                            : Function<erased_reader<T, S, false>>::run;
        } else {
            return nullptr;
        }
    });
}

template <cell T, std::size_t Stride = 0>
inline constexpr cell_format format_of{cell_traits<T>::type, cell_traits<T>::nullable,
                                       std::same_as<T, double>,
                                       function_for<T, strided<Stride>::template read_cells>};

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
