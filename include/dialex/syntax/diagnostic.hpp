#pragma once

#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace dialex::detail {

/// A `source_range` at the size that tokens, nodes and steps store.
struct place {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] constexpr source_range range() const noexcept { return {begin, end}; }
    friend constexpr bool operator==(place, place) = default;
};

/// A user's text inside a message: in backquotes, and cut when it is long.
struct quoted {
    std::string_view text;
};

/// A message that can be put together at compile time.
class words {
public:
    [[DIALEX_DETAIL_NOINLINE]] constexpr words& operator<<(std::string_view text) {
        for (const char c : text) {
            chars_.push_back(c);
        }
        return *this;
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr words& operator<<(std::size_t number) {
        if (number >= 10) {
            *this << number / 10;
        }
        chars_.push_back(static_cast<char>('0' + number % 10));
        return *this;
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr words& operator<<(quoted name) {
        constexpr std::size_t longest = 40;
        std::size_t size = name.text.size() < longest ? name.text.size() : longest;
        while (size > 0 && size < name.text.size() && is_utf8_continuation(name.text[size])) {
            --size;
        }
        *this << "`";
        for (const char c : first_bytes(name.text, size)) {
            chars_.push_back(byte_of(c) < ' ' || c == '\x7F' ? '?' : c);
        }
        return *this << (size < name.text.size() ? "...`" : "`");
    }

    constexpr void clear() noexcept { chars_.truncate(0); }

    [[nodiscard]] constexpr std::string_view view() const noexcept {
        return chars_.empty() ? std::string_view() : std::string_view(chars_.data(), chars_.size());
    }

private:
    buffer<char> chars_;
};

/// The first fault found in a text. Constant evaluation cannot throw, so faults are data.
class diagnostic {
public:
    /// The message to write the cause into. Only the first fault's is kept.
    [[DIALEX_DETAIL_COLD, DIALEX_DETAIL_NOINLINE]] constexpr words& report(error_kind what,
                                                                           place at) {
        if (failed) {
            ignored_.clear();
            return ignored_;
        }
        failed = true;
        kind = what;
        where = at;
        return message;
    }

    void throw_if_failed() const {
        if (failed) {
            throw error(kind, std::string(message.view()), where.range());
        }
    }

    bool failed = false;
    error_kind kind = error_kind::syntax;
    place where;
    words message;

private:
    words ignored_;
};

/// Finds, among the names offered, the one that a misspelt name most likely meant.
class nearest_name {
public:
    constexpr explicit nearest_name(std::string_view wrong) noexcept
        : wrong_(wrong), best_distance_(wrong.size() / 3 + 2) {}

    constexpr void offer(std::string_view name) noexcept {
        const std::size_t gap =
            name.size() > wrong_.size() ? name.size() - wrong_.size() : wrong_.size() - name.size();
        if (gap < best_distance_ && name.size() <= longest && wrong_.size() <= longest) {
            const std::size_t edits = distance(name);
            if (edits < best_distance_ && edits < name.size()) {
                best_ = name;
                best_distance_ = edits;
            }
        }
    }

    /// Empty when no name came close.
    [[nodiscard]] constexpr std::string_view best() const noexcept { return best_; }

private:
    static constexpr std::size_t longest = 64;

    /// Insertions, deletions, changes and swaps of neighbours, without regard to case.
    [[nodiscard]] constexpr std::size_t distance(std::string_view name) const noexcept {
        const auto same = [&](std::size_t i, std::size_t j) {
            return to_upper(wrong_[i]) == to_upper(name[j]);
        };
        const auto least = [](std::size_t a, std::size_t b) { return a < b ? a : b; };
        std::size_t rows[3][longest + 1]{};
        for (std::size_t i = 0; i <= wrong_.size(); ++i) {
            std::size_t* const row = rows[i % 3];
            const std::size_t* const above = rows[(i + 2) % 3];
            for (std::size_t j = 0; j <= name.size(); ++j) {
                row[j] = i == 0 || j == 0 ? i + j
                                          : least(least(above[j], row[j - 1]) + 1,
                                                  above[j - 1] + (same(i - 1, j - 1) ? 0 : 1));
                if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1)) {
                    row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
                }
            }
        }
        return rows[wrong_.size() % 3][name.size()];
    }

    std::string_view wrong_;
    std::string_view best_;
    std::size_t best_distance_;
};

} // namespace dialex::detail
