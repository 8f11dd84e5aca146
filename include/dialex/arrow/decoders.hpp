#pragma once

#include <dialex/rows/validity.hpp>
#include <dialex/support/branchless.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/cells/chrono.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/error.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <ratio>
#include <span>
#include <string>
#include <string_view>

/// From Arrow's layouts to the cells that the library reads. Nothing here needs aligned buffers.
namespace dialex::arrow::detail {

using namespace dialex::detail;

[[noreturn, DIALEX_DETAIL_COLD]] inline void
refuse_field(std::string_view field, std::string_view why,
             error_kind kind = error_kind::illegal_value) {
    fail(kind, std::string("the Arrow field ").append(field).append(" ").append(why));
}

template <class T>
T load(const std::byte* cells, std::size_t index = 0) noexcept {
    T loaded;
    std::memcpy(&loaded, cells + index * sizeof(T), sizeof(T));
    return loaded;
}

/// The buffers of one array, from the first row that is bound.
struct encoded_cells {
    std::string field{};
    validity present{};
    /// Values, offsets, views or indexes, each `width` bytes.
    const std::byte* cells = nullptr;
    std::size_t width = 0;
    /// Where a row is no whole number of bytes, the number of the first.
    std::size_t first = 0;
    /// Of a decimal.
    int scale = 0;
    /// What offsets point into.
    std::string_view text{};
    /// What views point into, and those buffers' sizes.
    std::span<const void* const> texts{};
    const std::byte* text_sizes = nullptr;

    /// Fails, unless the row is NULL: anything may lie there.
    [[DIALEX_DETAIL_COLD, DIALEX_DETAIL_NOINLINE]] void
    refuse(std::size_t row, std::string_view why,
           error_kind kind = error_kind::illegal_value) const {
        if (present.bits == nullptr || row_bits(present, row, 1) != 0) {
            refuse_field(field, why, kind);
        }
    }
};

/// Writes the cells of `count` rows from `first` into an array.
using decoder = void (*)(const encoded_cells& from, std::size_t first, std::size_t count,
                         void* out);

/// The decoder that calls `Cell(from, row)` for each row.
template <auto Cell>
void decode_each(const encoded_cells& from, std::size_t first, std::size_t count,
                 void* DIALEX_DETAIL_RESTRICT out) {
    using cell = decltype(Cell(from, first));
    for (std::size_t i = 0; i < count; ++i) {
        ::new (static_cast<cell*>(out) + i) cell(Cell(from, first + i));
    }
}

/// For numbers whose buffer is not aligned.
inline void decode_copies(const encoded_cells& from, std::size_t first, std::size_t count,
                          void* out) {
    std::memcpy(out, from.cells + first * from.width, count * from.width);
}

inline void decode_bits(const encoded_cells& from, std::size_t first, std::size_t count,
                        void* out) {
    spread_bits(
        {static_cast<const std::uint8_t*>(static_cast<const void*>(from.cells)), from.first}, first,
        count, static_cast<bool*>(out));
}

inline double record_number_at(const encoded_cells& from, std::size_t row) noexcept {
    return static_cast<double>(static_cast<std::int64_t>(from.first + row + 1));
}

/// A negative index becomes too large.
template <class Stored>
std::uint64_t index_at(const encoded_cells& from, std::size_t row) noexcept {
    return static_cast<std::uint64_t>(load<Stored>(from.cells, row));
}

inline float half_at(const encoded_cells& from, std::size_t row) noexcept {
    const std::uint32_t half = load<std::uint16_t>(from.cells, row);
    const std::uint32_t rest = half & 0x7FFFU;
    // The exponents' biases differ by 112. The largest exponent is for infinities and NaN.
    const std::uint32_t normal = (rest << 13) + ((rest >= 0x7C00U ? 224U : 112U) << 23);
    const float size =
        rest < 0x400U ? static_cast<float>(rest) * 0x1p-24F : std::bit_cast<float>(normal);
    return half == rest ? size : -size;
}

/// A two's complement integer of so many 32-bit limbs. Trailing zeros give way if it is too long.
template <std::size_t Limbs>
decimal decimal_at(const encoded_cells& from, std::size_t row) {
    std::array<std::uint32_t, Limbs + 1> limbs{};
    for (std::size_t i = 0; i < Limbs; ++i) {
        const std::size_t place = std::endian::native == std::endian::little ? i : Limbs - 1 - i;
        limbs[i] = load<std::uint32_t>(from.cells, row * Limbs + place);
    }
    const bool negative = limbs[Limbs - 1] >> 31 != 0;
    std::uint64_t carry = negative ? 1 : 0;
    for (std::size_t i = 0; i < Limbs; ++i, carry >>= 32) {
        carry += limbs[i] ^ word_of<std::uint32_t>(negative);
        limbs[i] = static_cast<std::uint32_t>(carry);
    }
    std::uint64_t remainder = 0;
    for (int exponent = -from.scale; remainder == 0; ++exponent) {
        std::uint32_t beyond = limbs[1] >> 31;
        for (std::size_t i = 2; i < Limbs; ++i) {
            beyond |= limbs[i];
        }
        if (beyond == 0 && is_decimal_exponent(exponent)) {
            return signed_decimal(std::uint64_t{limbs[1]} << 32 | limbs[0], exponent, negative);
        }
        if (beyond == 0) {
            break;
        }
        for (std::size_t i = Limbs; i-- > 0; remainder %= 10) {
            remainder = remainder << 32 | limbs[i];
            limbs[i] = static_cast<std::uint32_t>(remainder / 10);
        }
    }
    from.refuse(row, "holds a decimal whose digits do not fit in 64 bits", error_kind::overflow);
    return {};
}

inline calendar_date day_at(const encoded_cells& from, std::size_t row) noexcept {
    return calendar_date::from_unix_day(load<std::int32_t>(from.cells, row));
}

template <class Period>
timestamp moment_at(const encoded_cells& from, std::size_t row) noexcept {
    return moment_after_1970<Period>(load<std::int64_t>(from.cells, row));
}

inline calendar_date day_of_moment_at(const encoded_cells& from, std::size_t row) noexcept {
    return moment_at<std::milli>(from, row).date;
}

template <class Stored, class Period>
time_of_day time_at(const encoded_cells& from, std::size_t row) {
    const timestamp moment = moment_after_1970<Period>(load<Stored>(from.cells, row));
    if (moment.date != calendar_date::from_unix_day(0)) {
        from.refuse(row, "holds a time outside the day");
    }
    return moment.time;
}

/// `Text` is std::string_view or raw_view.
template <class Offset, class Text>
[[DIALEX_DETAIL_INLINE]] inline Text between_offsets_at(const encoded_cells& from,
                                                        std::size_t row) {
    const auto begin = static_cast<std::size_t>(load<Offset>(from.cells, row));
    const auto end = static_cast<std::size_t>(load<Offset>(from.cells, row + 1));
    if (begin > end || end > from.text.size()) [[unlikely]] {
        from.refuse(row, "has offsets that decrease");
        return {};
    }
    return Text{std::string_view(from.text.data() + begin, end - begin)};
}

/// A view is a size and up to 12 bytes; or a size, 4 bytes, a buffer's number and an offset in it.
template <class Text>
[[DIALEX_DETAIL_INLINE]] inline Text viewed_at(const encoded_cells& from, std::size_t row) {
    const std::byte* const view = from.cells + row * 16;
    const auto size = load<std::uint32_t>(view);
    if (size <= 12) {
        return Text{
            std::string_view(static_cast<const char*>(static_cast<const void*>(view + 4)), size)};
    }
    const auto buffer = load<std::uint32_t>(view, 2);
    const auto offset = load<std::uint32_t>(view, 3);
    if (buffer >= from.texts.size() || from.texts[buffer] == nullptr ||
        std::int64_t{offset} + size > load<std::int64_t>(from.text_sizes, buffer)) [[unlikely]] {
        from.refuse(row, "has a view outside its buffers");
        return {};
    }
    return Text{std::string_view(static_cast<const char*>(from.texts[buffer]) + offset, size)};
}

inline raw_view fixed_bytes_at(const encoded_cells& from, std::size_t row) noexcept {
    return {{static_cast<const char*>(static_cast<const void*>(from.cells)) + row * from.width,
             from.width}};
}

} // namespace dialex::arrow::detail
