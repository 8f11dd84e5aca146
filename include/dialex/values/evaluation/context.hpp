#pragma once

#include <dialex/support/text.hpp>
#include <dialex/values/evaluation/environment.hpp>
#include <dialex/values/evaluation/workspace.hpp>
#include <dialex/values/limits.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex {

/// A dialect's options: what every dialect has, beside its own.
template <class T>
concept dialect_options = requires(const T& options) {
    { options.limits } -> std::convertible_to<limits>;
    { options.environment } -> std::convertible_to<const environment*>;
};

/// What a rule needs to build text or to ask the clock: its first parameter, taken by value.
/// Built text lives until the evaluation ends.
template <dialect_options Options>
class basic_context {
public:
    constexpr basic_context(detail::workspace& space, const Options& settings) noexcept
        : space_(&space), options_(&settings) {}

    [[nodiscard]] constexpr const Options& options() const noexcept { return *options_; }

    /// Room for a text value of `size` bytes, refused before allocating if it is too long.
    [[nodiscard]] constexpr char* allocate(std::size_t size) const {
        check_dialect_size(size);
        return space_->allocate(size);
    }

    /// Fails as `allocate` would for one value of this size.
    constexpr void check_text_size(std::size_t size) const {
        check_dialect_size(size);
        space_->check_text_size(size);
    }

    [[nodiscard]] constexpr std::string_view copy(std::string_view text) const {
        check_dialect_size(text.size());
        return space_->copy(text);
    }

    [[nodiscard]] constexpr std::string_view concatenate(std::string_view left,
                                                         std::string_view right) const {
        check_text_size(left.size() + right.size());
        if (left.empty() || right.empty()) {
            return left.empty() ? right : left;
        }
        return space_->concatenate(left, right);
    }

    [[nodiscard]] timestamp local_time() const {
        return remembered(space_->local_time, &environment::local_time);
    }
    [[nodiscard]] timestamp utc_time() const {
        return remembered(space_->utc_time, &environment::utc_time);
    }
    [[nodiscard]] std::uint64_t random_bits() const { return ask(&environment::random_bits); }

    /// For the library's own rules.
    friend constexpr detail::workspace& workspace_of(basic_context context) noexcept {
        return *context.space_;
    }

private:
    constexpr void check_dialect_size([[maybe_unused]] std::size_t size) const {
        if constexpr (requires { check_dialect_text_size(*options_, size); }) {
            check_dialect_text_size(*options_, size);
        }
    }

    template <class Answer>
    Answer ask(Answer (environment::*question)() const) const {
        const environment system;
        return ((options_->environment != nullptr ? *options_->environment : system).*question)();
    }

    timestamp remembered(timestamp& moment, timestamp (environment::*clock)() const) const {
        if (moment.date.empty()) {
            moment = ask(clock);
        }
        return moment;
    }

    detail::workspace* space_;
    const Options* options_;
};

} // namespace dialex
