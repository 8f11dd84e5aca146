#pragma once

#include <dialex/rows/columns.hpp>
#include <dialex/rows/sink.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/error.hpp>

#include <concepts>
#include <cstddef>
#include <iterator>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

/// What `filter` and `evaluate` take, and how they go through it a row at a time.
namespace dialex {

/// Told of each row that fails, whose index is `error.row()`. It may throw, to stop.
template <class F>
concept error_handler = std::invocable<F&, const error&>;

namespace detail {

template <class Range>
using iterator_of = decltype(std::ranges::begin(std::declval<Range&>()));

template <class Range>
using element_of = std::iter_reference_t<iterator_of<Range>>;

template <class Element, class Row>
concept is_row = std::convertible_to<Element, const Row&>;

template <class Element, class Row>
concept points_to_row = requires(Element&& pointer) {
    { *pointer } -> is_row<Row>;
};

template <class Rows, class Row>
concept row_span = !std::is_abstract_v<Row> && std::convertible_to<Rows, std::span<const Row>>;

template <class Out>
concept number_span = std::convertible_to<Out, std::span<double>>;

template <class Out>
using output_type = std::iter_value_t<iterator_of<Out>>;

template <class Out>
concept result_span = std::contiguous_iterator<iterator_of<Out>> && result_type<output_type<Out>> &&
    std::indirectly_writable<iterator_of<Out>, output_type<Out>>;

} // namespace detail

/// `columns`, or any range of Row or of pointers to Row.
template <class Rows, class Row>
concept rows_of = std::same_as<std::remove_cvref_t<Rows>, columns> || detail::row_span<Rows, Row> ||
    detail::is_row<detail::element_of<Rows>, Row> ||
    detail::points_to_row<detail::element_of<Rows>, Row>;

/// An array, span or vector of double, bool, std::string, decimal or value.
template <class Out>
concept result_range = detail::number_span<Out> || detail::result_span<Out> || std::same_as < Out,
        std::vector<bool>
& > ;

namespace detail {

/// The handler of the calls that take none.
struct stop_at_first_error {
    [[noreturn]] void operator()(const error& fault) const { throw error(fault); }
};

template <result_range Out>
constexpr decltype(auto) as_output(Out&& out) {
    if constexpr (number_span<Out>) {
        return std::span<double>(std::forward<Out>(out));
    } else if constexpr (std::contiguous_iterator<iterator_of<Out>>) {
        return std::span<output_type<Out>>(std::ranges::begin(out), std::ranges::end(out));
    } else {
        return (out);
    }
}

constexpr void check_output_size(std::size_t rows, std::size_t room) {
    if (room < rows) {
        fail(error_kind::illegal_value, "the output has fewer elements than there are rows");
    }
}

/// A range that knows no size is checked row by row.
template <class Rows>
constexpr void check_output_size_for(Rows& rows, std::size_t room) {
    if constexpr (requires { std::ranges::size(rows); }) {
        check_output_size(static_cast<std::size_t>(std::ranges::size(rows)), room);
    }
}

template <class Pointer>
constexpr bool is_null_row(const Pointer& pointer) noexcept {
    if constexpr (std::constructible_from<bool, const Pointer&>) {
        return !static_cast<bool>(pointer);
    } else {
        return false;
    }
}

/// Calls `use` with the row that an element is or points to.
template <class Row, class Element, class Use>
[[DIALEX_DETAIL_INLINE]] constexpr void with_row(Element&& element, const Use& use) {
    if constexpr (is_row<Element, Row>) {
        const Row& row = std::forward<Element>(element);
        use(row);
    } else if (is_null_row(element)) {
        fail(error_kind::illegal_value, "the row is a null pointer");
    } else {
        const Row& row = *element;
        use(row);
    }
}

/// Calls `visit`, and `on_error` if that fails.
template <class Visit, class Handler>
[[DIALEX_DETAIL_INLINE]] constexpr void try_row(std::size_t index, const Visit& visit,
                                                Handler& on_error) {
    try {
        visit();
    } catch (error& fault) {
        fault.set_row(index);
        on_error(fault);
    }
}

/// Calls `visit` with each index in [begin, end), and `on_error` for each one that fails.
template <class Visit, class Handler>
void for_each_index(std::size_t begin, std::size_t end, const Visit& visit, Handler& on_error) {
    for (std::size_t index = begin; index < end; ++index) {
        try_row(
            index, [&] { visit(index); }, on_error);
    }
}

/// Calls `visit(row, index)` for each row, of which there may be `most`, and `on_error` for each
/// one that fails.
template <class Row, class Rows, class Visit, class Handler>
constexpr void for_each_row(Rows&& rows, std::size_t most, Visit visit, Handler& on_error) {
    if constexpr (row_span<Rows, Row> && !std::same_as<Rows, std::span<const Row>>) {
        for_each_row<Row>(std::span<const Row>(std::forward<Rows>(rows)), most, visit, on_error);
    } else {
        check_output_size_for(rows, most);
        std::size_t index = 0;
        for (auto&& element : rows) {
            if constexpr (!requires { std::ranges::size(rows); }) {
                check_output_size(index + 1, most);
            }
            const auto use = [&](const Row& row) { visit(row, index); };
            try_row(
                index, [&] { with_row<Row>(element, use); }, on_error);
            ++index;
        }
    }
}

/// Wraps a handler so that each row that it lets pass gives its `failed_result`.
template <class Out, class Handler>
constexpr auto filling_in(Out& out, Handler& on_error) noexcept {
    return [&out, &on_error](const error& fault) {
        on_error(fault);
        out[*fault.row()] = failed_result<std::iter_value_t<Out>>();
    };
}

/// What `predicate()` gives.
template <class Program>
class row_predicate {
public:
    constexpr explicit row_predicate(Program program) : program_(std::move(program)) {}

    [[nodiscard]] constexpr bool operator()(const typename Program::row_type& row) const {
        return program_.test(row);
    }

private:
    Program program_;
};

} // namespace detail

} // namespace dialex
