#pragma once

#include <dialex/values/error.hpp>

#include <concepts>
#include <optional>
#include <type_traits>
#include <utility>

namespace dialex {

/// A T, or the error that came instead.
template <std::move_constructible T>
class result {
public:
    result(T content) : content_(std::move(content)) {}
    result(dialex::error fault) : fault_(std::move(fault)) {}

    [[nodiscard]] bool has_value() const noexcept { return content_.has_value(); }
    explicit operator bool() const noexcept { return has_value(); }

    /// Each of these throws the error when there is no T.
    [[nodiscard]] const T& value() const& { return require(), *content_; }
    [[nodiscard]] T value() && { return require(), std::move(*content_); }
    [[nodiscard]] T value() const&& requires std::copy_constructible<T> { return value(); }
    [[nodiscard]] const T& operator*() const& { return value(); }
    [[nodiscard]] T operator*() && { return std::move(*this).value(); }
    [[nodiscard]] T operator*() const&& requires std::copy_constructible<T> { return value(); }
    [[nodiscard]] const T* operator->() const { return &value(); }

    /// Throws std::bad_optional_access when there is no error.
    [[nodiscard]] const dialex::error& error() const& { return fault_.value(); }
    [[nodiscard]] dialex::error error() const&& { return fault_.value(); }

private:
    void require() const {
        if (fault_) {
            throw dialex::error(*fault_);
        }
    }

    std::optional<T> content_;
    std::optional<dialex::error> fault_;
};

/// Runs any call of this library, and returns its `dialex::error` instead of throwing it:
/// `attempt([&] { return program.test(row); })`. A call without a result gives `true`.
template <std::invocable Call>
[[nodiscard]] auto attempt(Call&& call) {
    using returned = std::invoke_result_t<Call>;
    using outcome = result<std::conditional_t<std::is_void_v<returned>, bool, returned>>;
    try {
        if constexpr (std::is_void_v<returned>) {
            call();
            return outcome(true);
        } else {
            return outcome(call());
        }
    } catch (const error& fault) {
        return outcome(fault);
    }
}

} // namespace dialex
