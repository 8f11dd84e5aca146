#pragma once

#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/text/pattern_items.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

/// MATCH and MATCHFIELD, without backtracking. A pattern with at most one item of variable length
/// takes linear time; any other takes items x length steps, within `limits::work`.
namespace dialex::mvbasic::detail {

/// A set of the positions from 0 to some last one, in borrowed memory.
struct position_set {
    char* bits;

    static constexpr std::size_t bytes_for(std::size_t last) noexcept { return last / 8 + 1; }

    constexpr void clear(std::size_t last) const noexcept {
        for (std::size_t i = 0; i < bytes_for(last); ++i) {
            bits[i] = 0;
        }
    }
    constexpr void add(std::size_t at) const noexcept {
        bits[at / 8] = static_cast<char>(byte_of(bits[at / 8]) | 1U << at % 8);
    }
    [[nodiscard]] constexpr bool contains(std::size_t at) const noexcept {
        return (byte_of(bits[at / 8]) & 1U << at % 8) != 0;
    }
};

/// Fills `starts` with the positions from which the item can reach one of `ends`.
constexpr void step_back(const pattern_item& item, std::string_view text, position_set ends,
                         position_set starts) noexcept {
    starts.clear(text.size());
    std::size_t run = 0;
    std::size_t nearest_end = npos;
    for (std::size_t at = text.size() + 1; at-- > 0;) {
        run = at < text.size() && item.admits(text[at]) ? run + 1 : 0;
        if (item.fewest <= text.size() - at && ends.contains(at + item.fewest)) {
            nearest_end = at + item.fewest;
        }
        const std::size_t size = nearest_end - at;
        if (size <= run && size <= item.most &&
            (!item.literal || item.covers({text.data() + at, size}))) {
            starts.add(at);
        }
    }
}

/// How much the item takes at `at`, given that it can reach one of `ends`: X items take as little
/// as they can, the others as much.
constexpr std::size_t preferred_size(const pattern_item& item, std::string_view text,
                                     std::size_t at, position_set ends) noexcept {
    const bool lazy = item.bytes == all_bytes;
    std::size_t size = lazy ? item.fewest : item.reach(skip_bytes(text, at));
    while (!ends.contains(at + size)) {
        size = lazy ? size + 1 : size - 1;
    }
    return size;
}

/// What a list of items asks of a text, taken together.
struct pattern_measure {
    std::size_t items = 0;
    /// Bytes needed, or the text's size plus one if that is less.
    std::size_t fewest = 0;
    /// Steps for each position of the text. Literals are compared many bytes at a time.
    std::size_t steps = 0;
    bool fixed = true;

    constexpr pattern_measure(pattern_reader reader, std::size_t text_size) noexcept {
        for (; !reader.done() && fewest <= text_size; ++items) {
            const pattern_item item = reader.next();
            fewest += item.fewest;
            steps += 2 + (item.literal ? item.fewest / 32 : 0);
            fixed = fixed && item.fixed();
        }
    }
};

/// One text against patterns. `wanted` is the item whose match is asked for, from 1, or 0.
class pattern_matcher {
public:
    constexpr pattern_matcher(context ctx, std::string_view text, std::size_t wanted) noexcept
        : context_(ctx), text_(text), wanted_(wanted) {}

    /// What the wanted item takes in the first alternative that covers the text, if one does.
    constexpr std::optional<std::string_view> match(std::string_view pattern) {
        for (;;) {
            const std::size_t end = piece_after(pattern, value_mark, 0).end;
            const std::optional<std::string_view> taken = walk(first_bytes(pattern, end));
            if (taken || end == pattern.size()) {
                return taken;
            }
            pattern.remove_prefix(end + 1);
        }
    }

private:
    /// Goes from left to right for as long as the size of each item is forced.
    constexpr std::optional<std::string_view> walk(std::string_view pattern) {
        std::string_view rest = text_;
        std::string_view taken;
        pattern_reader reader(pattern);
        for (std::size_t nth = 1; !reader.done(); ++nth) {
            const pattern_item item = reader.next();
            std::size_t size = item.fewest;
            if (!item.fixed()) {
                const pattern_measure others(reader, rest.size());
                if (others.fewest > rest.size()) {
                    return std::nullopt;
                }
                if (!others.fixed) {
                    return search(pattern);
                }
                size = rest.size() - others.fewest;
            }
            const std::string_view part = first_bytes(rest, size);
            workspace_of(context_).spend(part.size());
            if (!item.covers(part)) {
                return std::nullopt;
            }
            taken = nth == wanted_ ? part : taken;
            rest.remove_prefix(size);
        }
        return rest.empty() ? std::optional(taken) : std::nullopt;
    }

    /// Finds, from the last item to the first, the positions from which the remaining items cover
    /// the rest of the text. The sets up to the wanted item are kept, to choose the sizes by.
    constexpr std::optional<std::string_view> search(std::string_view pattern) {
        const pattern_measure whole(pattern_reader(pattern), text_.size());
        if (whole.fewest > text_.size()) {
            return std::nullopt;
        }
        workspace_of(context_).spend(saturating_product(whole.steps, text_.size() + 1));

        const std::size_t kept = wanted_ <= whole.items ? wanted_ : 0;
        const std::size_t set_size = position_set::bytes_for(text_.size());
        const std::size_t sets_size = (kept + 2) * set_size;
        char* const memory = scratch(sets_size + position_set::bytes_for(pattern.size()));
        const auto after_item = [=](std::size_t nth) {
            return position_set{memory + (nth <= kept ? nth : kept + (nth - kept) % 2) * set_size};
        };
        const position_set item_starts{memory + sets_size};
        item_starts.clear(pattern.size());
        for (pattern_reader reader(pattern); !reader.done(); reader.next()) {
            item_starts.add(pattern.size() - reader.bytes_left());
        }

        std::size_t nth = whole.items;
        after_item(nth).clear(text_.size());
        after_item(nth).add(text_.size());
        for (std::size_t at = pattern.size(), end = at; at-- > 0;) {
            if (item_starts.contains(at)) {
                const pattern_item item = pattern_reader(pattern.substr(at, end - at)).next();
                step_back(item, text_, after_item(nth), after_item(nth - 1));
                --nth;
                end = at;
            }
        }
        if (!after_item(0).contains(0)) {
            return std::nullopt;
        }

        pattern_reader reader(pattern);
        piece taken{0, 0, 0};
        for (nth = 1; nth <= kept; ++nth) {
            taken.begin = taken.end;
            taken.end += preferred_size(reader.next(), text_, taken.begin, after_item(nth));
        }
        return taken.in(text_);
    }

    constexpr char* scratch(std::size_t size) {
        if (size <= small_scratch_.size()) {
            return small_scratch_.data();
        }
        workspace_of(context_).charge(size);
        return workspace_of(context_).reserve(size);
    }

    context context_;
    std::string_view text_;
    std::size_t wanted_;
    std::array<char, 512> small_scratch_;
};

} // namespace dialex::mvbasic::detail
