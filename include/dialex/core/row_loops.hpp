#pragma once

#include <dialex/core/error.hpp>
#include <dialex/core/math.hpp>

#include <concepts>
#include <cstddef>
#include <vector>

namespace dialex {

/// Told of each row that fails, whose index is `error.row()`. It may throw, to stop.
template <class F>
concept error_handler = std::invocable<F&, const error&>;

namespace detail {

/// The handler of the calls that take none.
struct stop_at_first_error {
    [[noreturn]] void operator()(const error& fault) const { throw error(fault); }
};

/// Calls `visit` with each index in [begin, end), and `on_error` for each one that fails.
template <class Visit, class Handler>
constexpr void for_each_row(std::size_t begin, std::size_t end, Visit visit, Handler& on_error) {
    for (std::size_t i = begin; i < end; ++i) {
        try {
            visit(i);
        } catch (error& fault) {
            fault.set_row(i);
            on_error(fault);
        }
    }
}

/// Wraps a handler so that each row that it lets pass gives NaN.
template <class Handler>
constexpr auto filling_with_nan(double* out, Handler& on_error) noexcept {
    return [out, &on_error](const error& fault) {
        on_error(fault);
        out[*fault.row()] = not_a_number;
    };
}

/// The indexes below `count` that pass `test`.
template <class Test, class Handler>
constexpr std::vector<std::size_t> filter_each_row(std::size_t count, Test test,
                                                   Handler& on_error) {
    std::vector<std::size_t> kept;
    const auto keep_if_true = [&](std::size_t i) {
        if (test(i)) {
            kept.push_back(i);
        }
    };
    for_each_row(0, count, keep_if_true, on_error);
    return kept;
}

template <class Compute, class Handler>
constexpr void fill_each_row(std::size_t count, double* out, Compute compute, Handler& on_error) {
    auto on_failure = filling_with_nan(out, on_error);
    for_each_row(
        0, count, [&](std::size_t i) { out[i] = compute(i); }, on_failure);
}

constexpr void check_output_size(std::size_t rows, std::size_t room) {
    if (room < rows) {
        fail(error_kind::illegal_value, "the output has fewer elements than there are rows");
    }
}

} // namespace detail
} // namespace dialex
