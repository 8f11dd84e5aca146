#pragma once

#include <dialex/check/rules/rule_table.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/name_folding.hpp>
#include <dialex/support/text.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::detail {

enum class name_match : std::uint8_t {
    exact,
    /// The exact spelling if there is one, else the first that matches in any case.
    any_case,
};

/// Finds names by hash, so that thousands of them cost no more each than a few.
class name_index {
public:
    constexpr explicit name_index(std::size_t capacity, name_folding folding = {})
        : slots_(std::bit_ceil(2 * capacity + 1), {}), folding_(folding) {}

    [[nodiscard]] constexpr const name_folding& folding() const noexcept { return folding_; }

    /// Names are numbered as they are added, up to the capacity.
    constexpr void add(std::string_view name) {
        std::size_t at = home(name);
        for (; slots_[at].number != 0; at = following(at)) {
            if (slots_[at].name == name) {
                ++count_;
                return;
            }
        }
        slots_[at] = {name, ++count_};
    }

    /// The number of the name, or npos.
    [[nodiscard]] constexpr std::size_t find(std::string_view name, name_match how) const {
        std::size_t found = npos;
        for (std::size_t at = home(name); slots_[at].number != 0; at = following(at)) {
            const slot& held = slots_[at];
            if (held.name == name) {
                return held.number - 1;
            }
            if (how != name_match::exact && found == npos && folding_.same(held.name, name)) {
                found = held.number - 1;
            }
        }
        return found;
    }

    /// The first name that matches in any case, but is not spelt as `found`; or "".
    [[nodiscard]] constexpr std::string_view other_case_of(std::string_view found) const {
        for (std::size_t at = home(found); slots_[at].number != 0; at = following(at)) {
            if (slots_[at].name != found && folding_.same(slots_[at].name, found)) {
                return slots_[at].name;
            }
        }
        return {};
    }

private:
    struct slot {
        std::string_view name;
        /// From 1; 0 is a free slot.
        std::size_t number = 0;
    };

    [[nodiscard]] constexpr std::size_t home(std::string_view name) const {
        if (folding_.folds_accents && has_accents(name)) {
            const buffer<char> key = folding_.key_of(name);
            return hash_name({key.data(), key.size()}) & (slots_.size() - 1);
        }
        return hash_name(name) & (slots_.size() - 1);
    }
    [[nodiscard]] constexpr std::size_t following(std::size_t at) const noexcept {
        return (at + 1) & (slots_.size() - 1);
    }

    buffer<slot> slots_;
    name_folding folding_;
    std::size_t count_ = 0;
};

} // namespace dialex::detail
