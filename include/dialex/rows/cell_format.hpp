#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/values/cells/cell.hpp>
#include <dialex/values/cells/request.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/evaluation/workspace.hpp>
#include <dialex/values/value.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <type_traits>

/// Cells whose C++ type is erased.
namespace dialex::detail {

template <class T>
const std::byte* bytes_at(const T* object) noexcept {
    return static_cast<const std::byte*>(static_cast<const void*>(object));
}

struct cell_format;

/// Where a field's cells lie: that of row i is at `first + i * stride`.
struct column_view {
    const cell_format* format = nullptr;
    const std::byte* first = nullptr;
    std::size_t stride = 0;
    /// What lies there is only a `const void*`, and the cell is `offset` beyond its target.
    bool is_indirect = false;
    std::size_t offset = 0;

    [[nodiscard]] const std::byte* cell(std::size_t row) const noexcept {
        const void* const at = first + row * stride;
        return is_indirect ? bytes_at(*static_cast<const void* const*>(at)) + offset : bytes_at(at);
    }

    /// Whether the answers to a request lie there as an array.
    [[nodiscard]] bool lies_in_lanes(cell_request request) const noexcept;
};

/// Answers one request for `count` rows from `first`, into an array.
using cell_reader = void (*)(const column_view& column, std::size_t first, std::size_t count,
                             void* out, workspace* space);

/// One request of one reader.
template <class Reader, data_type Type, aspect Aspect>
struct erased_reader {
    static constexpr bool is_quick =
        !Reader::described.is_computed &&
        (Reader::described.type <= data_type::decimal || Type == data_type::date) &&
        (Aspect == aspect::presence ||
         Aspect == (Reader::described.traits.single_precision ? aspect::single : aspect::content));
    static constexpr bool needs_workspace = Reader::described.builds_text &&
                                            Aspect == aspect::content &&
                                            (Type == data_type::text || Type == data_type::raw);

    static auto read(const std::byte* at, workspace* space) {
        return Reader::template read<Type, Aspect>(
            *static_cast<const typename Reader::holder*>(static_cast<const void*>(at)), space);
    }
};

/// A request whose answer is the same for every cell.
template <class T, bool Answer = false>
struct fixed_answer {
    static constexpr bool is_quick = false;
    static constexpr bool needs_workspace = false;

    static T read(const std::byte* /*at*/, workspace* /*space*/) { return static_cast<T>(Answer); }
};

/// Loops over cells `Stride` apart, which is faster than a stride that is given (0).
template <std::size_t Stride>
struct strided {
    template <class Reader>
    struct read_cells {
        using result = decltype(Reader::read(nullptr, nullptr));

        static void run(const column_view& given, std::size_t first, std::size_t count, void* out,
                        workspace* space) {
            const column_view column = given;
            auto* const results = static_cast<result*>(out);
            std::size_t done = 0;
            if constexpr (Stride != 0 && Reader::is_quick) {
                const std::byte* const cells = column.first + first * Stride;
                for (; !column.is_indirect && done + group <= count; done += group) {
                    read_group(cells + done * Stride, results + done);
                }
            }
            if (column.is_indirect) {
                for (; done < count; ++done) {
                    ::new (results + done) result(Reader::read(column.cell(first + done), space));
                }
            }
            for (; done < count; ++done) {
                ::new (results + done)
                    result(Reader::read(column.first + (first + done) * column.stride, space));
            }
        }

    private:
        static constexpr std::size_t group = 8;

        static void read_group(const std::byte* first, result* DIALEX_DETAIL_RESTRICT results) {
            DIALEX_DETAIL_UNROLL(8)
            for (std::size_t i = 0; i < group; ++i) {
                ::new (results + i) result(Reader::read(first + i * Stride, nullptr));
            }
        }
    };
};

struct cell_format {
    data_type type;
    bool nullable;
    bool is_letter;
    bool is_computed;
    /// Floats; and 64-bit integers or decimals.
    bool is_single;
    bool is_long;
    /// A plain double, which evaluators read where it lies.
    bool is_double;
    /// The size of a cell that is just what a lane holds, and else 0.
    std::size_t lane_size;
    cell_reader (*reader)(cell_request request);

    [[nodiscard]] bool lies_ready(cell_request request) const noexcept {
        return is_double && request.type == data_type::number && request.aspect == aspect::content;
    }

    /// As when a nullable field is bound to cells that cannot be NULL.
    [[nodiscard]] bool is_always_true(cell_request request) const noexcept {
        return request.aspect == aspect::presence && !nullable;
    }
};

inline bool column_view::lies_in_lanes(cell_request request) const noexcept {
    return stride != 0 && stride == format->lane_size && !is_indirect &&
           request.type == format->type && request.aspect == aspect::content;
}

/// Whether reading one of these fields runs the host's code or builds text.
inline bool has_computed(const column_view* columns,
                         std::span<const std::uint32_t> fields) noexcept {
    bool found = false;
    for (const std::uint32_t field : fields) {
        found = found || columns[field].format->is_computed;
    }
    return found;
}

/// `Function<erased_reader>::run` for a request. It is null for a type that the field never has,
/// but any number may be asked for its exact form.
template <class Reader, template <class> class Function>
auto function_for(cell_request request) {
    using pointer = decltype(&Function<fixed_answer<bool>>::run);
    return visit_type(request.type, [asked = request.aspect]<class S>(S) -> pointer {
        constexpr data_type type = type_of<S>;
        constexpr bool is_number = Reader::template offers<data_type::number, aspect::content>;
        if constexpr (type == data_type::number && is_number) {
            if (asked == aspect::single) {
                return Function<erased_reader<Reader, type, aspect::single>>::run;
            }
            if (asked == aspect::excess) {
                return Function<std::conditional_t<Reader::template offers<type, aspect::excess>,
                                                   erased_reader<Reader, type, aspect::excess>,
                                                   fixed_answer<double>>>::run;
            }
        }
        if constexpr (Reader::template offers<type, aspect::content>) {
            using presence = std::conditional_t<Reader::described.traits.nullable,
                                                erased_reader<Reader, type, aspect::presence>,
                                                fixed_answer<bool, true>>;
            return asked == aspect::presence
                       ? Function<presence>::run
                       : Function<erased_reader<Reader, type, aspect::content>>::run;
        } else if constexpr (type == data_type::decimal && is_number) {
            return Function<fixed_answer<decimal>>::run;
        } else {
            return nullptr;
        }
    });
}

template <class Reader>
inline constexpr std::size_t lane_size_of = std::same_as<Reader, number_reader<double>>
                                                ? sizeof(double)
                                                : 0;
template <class T>
inline constexpr std::size_t lane_size_of<scalar_reader<T>> = std::same_as<T, bool> ? 0 : sizeof(T);

template <class Reader, std::size_t Stride = 0>
inline constexpr cell_format format_of{Reader::described.type,
                                       Reader::described.traits.nullable,
                                       Reader::described.traits.letter,
                                       Reader::described.is_computed,
                                       Reader::described.traits.single_precision,
                                       Reader::described.exactness == exactness::certain,
                                       std::same_as<Reader, number_reader<double>>,
                                       lane_size_of<Reader>,
                                       function_for<Reader, strided<Stride>::template read_cells>};

/// Whether a field declared as `declared` can be read from a value of type `held`.
constexpr bool fits(data_type held, data_type declared) noexcept {
    return held == declared || (held == data_type::decimal && declared == data_type::number);
}

} // namespace dialex::detail
