#pragma once

#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

/// Visiting the innermost elements of a dynamic array, in one pass whatever their levels.
namespace dialex::mvbasic::detail {

/// What follows an element, from the weakest break to the strongest. The first three are in the
/// order of their marks' codes.
enum class boundary : std::uint8_t { next_subvalue, next_value, next_field, end };

/// The boundary that a byte makes, or `end` if it is plain data.
constexpr boundary boundary_at(char c) noexcept {
    const auto rank = static_cast<std::uint8_t>(byte_of(c) - byte_of(subvalue_mark));
    return rank < 3 ? static_cast<boundary>(rank) : boundary::end;
}

constexpr char mark_of(boundary between) noexcept {
    return static_cast<char>(byte_of(subvalue_mark) + static_cast<unsigned>(between));
}

/// The weakest boundary in the array: `end` if it has no marks.
constexpr boundary weakest_boundary(std::string_view array) noexcept {
    boundary weakest = boundary::end;
    for (const char c : array) {
        weakest = boundary_at(c) < weakest ? boundary_at(c) : weakest;
    }
    return weakest;
}

/// Starts on the first element, which even "" has.
class element_cursor {
public:
    constexpr explicit element_cursor(std::string_view array) noexcept : array_(array) { read(0); }

    [[nodiscard]] constexpr std::string_view text() const noexcept {
        return {array_.data() + begin_, end_ - begin_};
    }
    [[nodiscard]] constexpr boundary followed_by() const noexcept { return followed_by_; }

    /// Moves to the next element. False, without moving, on the last.
    constexpr bool advance() noexcept {
        if (followed_by_ == boundary::end) {
            return false;
        }
        read(end_ + 1);
        return true;
    }

    /// The same, writing the mark that it passes.
    constexpr bool advance(builder& out) {
        if (followed_by_ != boundary::end) {
            out.append(mark_of(followed_by_));
        }
        return advance();
    }

private:
    constexpr void read(std::size_t from) noexcept {
        std::size_t at = from;
        while (at < array_.size() && boundary_at(array_[at]) == boundary::end) {
            ++at;
        }
        begin_ = from;
        end_ = at;
        followed_by_ = at < array_.size() ? boundary_at(array_[at]) : boundary::end;
    }

    std::string_view array_;
    std::size_t begin_ = 0;
    std::size_t end_ = 0;
    boundary followed_by_ = boundary::end;
};

/// `to_number`, built once for all the functions of elements.
[[DIALEX_DETAIL_NOINLINE]] constexpr decimal element_number(const options& settings,
                                                            std::string_view text) {
    return to_number(settings, text);
}

/// Whether a text that `numeric_value` refuses is a numeric string all the same.
constexpr bool is_beyond_range(const options& settings, std::string_view text) noexcept {
    return may_start_number(text) && is_numeric_string(settings, text, scan_decimal(text));
}

/// The value of a numeric string, and `otherwise` for any other text, even one that starts with
/// a number.
constexpr decimal number_or(const options& settings, std::string_view text, decimal otherwise) {
    if (decimal number; read_numeric(settings, text, number)) {
        return number;
    }
    return is_beyond_range(settings, text) ? element_number(settings, text) : otherwise;
}

constexpr void write_number(builder& out, context ctx, decimal number) {
    out.append(decimal_text(shown(ctx, number)).view());
}

constexpr void write_truth(builder& out, bool truth) {
    out.append(truth ? '1' : '0');
}

/// The array with its marks kept, and in place of each element what `write(out, element)` adds.
template <class Write>
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
map_elements(context ctx, std::string_view array, Write write) {
    builder out(ctx, array.size() + 16);
    element_cursor cursor(array);
    do {
        write(out, cursor.text());
    } while (cursor.advance(out));
    return out.finish();
}

} // namespace dialex::mvbasic::detail
