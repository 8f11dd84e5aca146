#pragma once

#include <dialex/support/letter_case.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/evaluation/context.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>

namespace dialex::detail {

/// `a * b` for sizes: too large a product stays too large instead of wrapping.
constexpr std::size_t saturating_product(std::size_t a, std::size_t b) noexcept {
    constexpr std::size_t huge = (std::numeric_limits<std::size_t>::max)() / 4;
    return b != 0 && a > huge / b ? huge : a * b;
}

/// `text` with each byte put through `map`.
template <class Options, class Map>
constexpr std::string_view map_bytes(basic_context<Options> context, std::string_view text,
                                     Map map) {
    char* const start = context.allocate(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        start[i] = map(text[i]);
    }
    return {start, text.size()};
}

/// `text` with the case of A-Z changed.
template <class Options>
constexpr std::string_view in_case(basic_context<Options> context, std::string_view text,
                                   case_change change) {
    char* const start = context.allocate(text.size());
    copy_in_case(text, start, change);
    return {start, text.size()};
}

/// `text`, `count` times.
template <class Options>
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
repeat_bytes(basic_context<Options> context, std::string_view text, std::size_t count) {
    const std::size_t size = saturating_product(text.size(), count);
    char* const start = context.allocate(size);
    std::size_t done = size == 0 ? 0 : static_cast<std::size_t>(copy_bytes(text, start) - start);
    while (done < size) {
        const std::string_view more = first_bytes({start, done}, size - done);
        copy_bytes(more, start + done);
        done += more.size();
    }
    return {start, size};
}

/// Builds a text value whose length is not known beforehand, within the limits.
template <class Options>
class text_builder {
public:
    /// `expected` is a guess at the final size, and may be wrong either way.
    constexpr explicit text_builder(basic_context<Options> context, std::size_t expected = 32)
        : context_(context), capacity_(expected < largest_guess ? expected : largest_guess),
          start_(workspace_of(context).reserve(capacity_)) {}

    [[DIALEX_DETAIL_NOINLINE]] constexpr void append(std::string_view text) {
        copy_bytes(text, extend(text.size()));
    }
    constexpr void append(char c) { *extend(1) = c; }
    constexpr void append(std::size_t count, char c) {
        char* const to = extend(count);
        for (std::size_t i = 0; i < count; ++i) {
            to[i] = c;
        }
    }

    /// Adds `count` bytes for the caller to fill.
    constexpr char* extend(std::size_t count) {
        if (count > capacity_ - size_) {
            grow(count);
        }
        size_ += count;
        return start_ + (size_ - count);
    }

    /// Drops all but the first `size` bytes.
    constexpr void truncate(std::size_t size) noexcept { size_ = size < size_ ? size : size_; }

    [[nodiscard]] constexpr std::size_t size() const noexcept { return size_; }

    /// The bytes so far, until the next append.
    [[nodiscard]] constexpr std::string_view view() const noexcept { return {start_, size_}; }

    /// The finished value, counted against the limits with half of the room that it left unused.
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr std::string_view finish() {
        context_.check_text_size(size_);
        workspace_of(context_).charge(size_ > capacity_ / 2 ? size_ : capacity_ / 2);
        return view();
    }

private:
    static constexpr std::size_t largest_guess = std::size_t{64} << 10;

    [[DIALEX_DETAIL_NOINLINE]] constexpr void grow(std::size_t count) {
        context_.check_text_size(count);
        context_.check_text_size(size_ + count);
        workspace_of(context_).charge(capacity_ / 2);
        capacity_ = size_ + count > 2 * capacity_ ? size_ + count : 2 * capacity_;
        char* const larger = workspace_of(context_).reserve(capacity_);
        copy_bytes(view(), larger);
        start_ = larger;
    }

    basic_context<Options> context_;
    std::size_t size_ = 0;
    std::size_t capacity_;
    char* start_;
};

} // namespace dialex::detail
