#pragma once

#include <dialex/table/error.hpp>
#include <dialex/table/items/item.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace dialex::table::detail {

/// Where a dump's items end. Byte 255 always ends one, and so does a line end unless the first
/// bytes hold a 255.
class dump_framing {
public:
    explicit dump_framing(std::string_view head) noexcept
        : by_lines_(head.find(item_terminator) == npos) {}

    /// The size of `bytes` if the item does not end in them.
    [[nodiscard]] std::size_t end_in(std::string_view bytes) const noexcept {
        const auto ends = [this](char c) {
            return c == item_terminator || (c == '\n' && by_lines_);
        };
        return static_cast<std::size_t>(std::find_if(bytes.begin(), bytes.end(), ends) -
                                        bytes.begin());
    }

    /// Removes an item and its end, and gives its key and fields. A blank line gives "".
    static std::string_view take(std::string_view& bytes, std::size_t end) noexcept {
        std::string_view text = bytes.substr(0, end);
        if (end == bytes.size() || bytes[end] == '\n') {
            text = without_line_end(text);
        }
        bytes = skip_bytes(bytes, end + 1);
        return skip_bytes(text, text.find_first_not_of("\r\n"));
    }

private:
    bool by_lines_;
};

/// Items one after another, each a key and its fields with byte 254 between.
class item_dump {
public:
    item_dump(std::unique_ptr<source> input, std::size_t longest)
        : input_(opened(std::move(input))), framing_(input_.bytes()), longest_(longest) {}

    /// Whether the last item has lines and no 255 after it, as where a stray 255 has hidden that
    /// the dump has an item a line.
    [[nodiscard]] bool ends_doubtfully() const noexcept { return ends_doubtfully_; }

    std::optional<item> next() {
        for (;;) {
            const std::size_t end = read_item();
            std::string_view rest = input_.bytes();
            if (rest.empty()) {
                return std::nullopt;
            }
            const bool is_ended = end < rest.size();
            const std::string_view text = dump_framing::take(rest, end);
            const std::string_view key = text.substr(0, text.find(field_separator));
            if (end > longest_) {
                throw item_too_long(key, longest_, false);
            }
            input_.consume(input_.bytes().size() - rest.size());
            if (!text.empty()) {
                ends_doubtfully_ = !is_ended && text.find('\n') != npos;
                return item{std::string(key), std::string(skip_bytes(text, key.size() + 1))};
            }
        }
    }

    [[nodiscard]] std::string sample() const { return std::string(input_.bytes()); }

private:
    static window opened(std::unique_ptr<source> input) {
        window start(std::move(input));
        start.fill(read_size);
        start.consume(start.bytes().size() - without_utf8_mark(start.bytes()).size());
        return start;
    }

    /// Reads to the next item's end, or past the limit, and gives that place.
    std::size_t read_item() {
        for (std::size_t end = 0;; input_.fill((std::max)(read_size, 2 * end))) {
            end += framing_.end_in(input_.bytes().substr(end));
            if (end < input_.bytes().size() || input_.is_last() || end > longest_) {
                return end;
            }
        }
    }

    window input_;
    dump_framing framing_;
    std::size_t longest_;
    bool ends_doubtfully_ = false;
};

} // namespace dialex::table::detail
