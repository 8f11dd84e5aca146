#pragma once

#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

/// Reading and changing one element of a dynamic array.
namespace dialex::mvbasic::detail {

inline constexpr std::size_t array_levels = 3;

/// The mark between the elements of a level: fields are level 0.
constexpr char mark_of_level(std::size_t level) noexcept {
    return static_cast<char>(byte_of(field_mark) - level);
}

/// The indexes `<f,v,s>`. Zeros at the end are left out, and any other zero stands for 1.
struct address {
    std::array<std::int64_t, array_levels> indexes;
    std::size_t depth = array_levels;

    constexpr address(decimal f, decimal v, decimal s) noexcept
        : indexes{to_count(f), to_count(v), to_count(s)} {
        while (depth > 1 && indexes[depth - 1] == 0) {
            --depth;
        }
    }

    /// Whether it names a new last element at some level.
    [[nodiscard]] constexpr bool appends() const noexcept {
        return indexes[0] < 0 || indexes[1] < 0 || indexes[2] < 0;
    }
    [[nodiscard]] constexpr char mark() const noexcept { return mark_of_level(depth - 1); }
};

/// Where an element is, or where it would be created.
struct element_place {
    std::size_t begin = 0;
    std::size_t end = 0;
    /// The bounds of the element one level up.
    std::size_t container_begin = 0;
    std::size_t container_end = 0;
    /// The marks of each level to add at `begin` to create it.
    std::array<std::size_t, array_levels> lacking{};
    bool exists = true;
};

constexpr element_place place_of(std::string_view array, const address& where) noexcept {
    element_place place{.end = array.size()};
    for (std::size_t level = 0; level < where.depth; ++level) {
        const std::string_view container = skip_bytes(first_bytes(array, place.end), place.begin);
        const std::int64_t nth = where.indexes[level];
        const piece found =
            nth < 0 ? piece{container.size(), container.size(), container.empty() ? 0U : 1U}
                    : piece_after(container, mark_of_level(level), before_nth(nth));
        place.container_begin = place.begin;
        place.container_end = place.end;
        place.end = place.begin + found.end;
        place.begin += found.begin;
        place.lacking[level] = found.lacking;
        place.exists = place.exists && nth >= 0 && found.lacking == 0;
    }
    return place;
}

constexpr std::string_view element_at(std::string_view array, const address& where) noexcept {
    if (where.appends()) {
        return {};
    }
    for (std::size_t level = 0; level < where.depth; ++level) {
        array =
            piece_after(array, mark_of_level(level), before_nth(where.indexes[level])).in(array);
    }
    return array;
}

/// The overload that `array<f,v,s>` and EXTRACT share.
inline constexpr auto extraction = [](std::string_view array, decimal f, decimal v = 0,
                                      decimal s = 0) noexcept {
    return element_at(array, {f, v, s});
};

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view stored_at(context ctx, std::string_view array,
                                                                const address& where,
                                                                const element_place& place,
                                                                std::string_view content) {
    if (content.empty() && where.appends()) {
        return array;
    }
    if (!place.exists) {
        const std::size_t marks = place.lacking[0] + place.lacking[1] + place.lacking[2];
        char* const start = ctx.allocate(marks + content.size());
        char* to = start;
        for (std::size_t level = 0; level < array_levels; ++level) {
            for (std::size_t i = 0; i < place.lacking[level]; ++i) {
                *to++ = mark_of_level(level);
            }
        }
        copy_bytes(content, to);
        content = {start, marks + content.size()};
    }
    return joined(ctx, first_bytes(array, place.begin), content, skip_bytes(array, place.end));
}

constexpr std::string_view with_replaced(context ctx, std::string_view array, const address& where,
                                         std::string_view content) {
    return stored_at(ctx, array, where, place_of(array, where), content);
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
with_inserted(context ctx, std::string_view array, const address& where, std::string_view content) {
    const element_place place = place_of(array, where);
    if (!place.exists || place.container_begin == place.container_end) {
        return stored_at(ctx, array, where, place, content);
    }
    const std::size_t size = array.size() + content.size() + 1;
    char* const start = ctx.allocate(size);
    char* const mark = copy_bytes(content, copy_bytes(first_bytes(array, place.begin), start));
    *mark = where.mark();
    copy_bytes(skip_bytes(array, place.begin), mark + 1);
    return {start, size};
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
with_deleted(context ctx, std::string_view array, const address& where) {
    element_place place = place_of(array, where);
    if (!place.exists) {
        return array;
    }
    if (place.end < place.container_end) {
        ++place.end;
    } else if (place.begin > place.container_begin) {
        --place.begin;
    }
    return ctx.concatenate(first_bytes(array, place.begin), skip_bytes(array, place.end));
}

} // namespace dialex::mvbasic::detail
