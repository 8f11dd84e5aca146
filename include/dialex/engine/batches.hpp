#pragma once

#include <dialex/engine/executable.hpp>
#include <dialex/engine/rows.hpp>
#include <dialex/rows/ranges.hpp>
#include <dialex/support/platform.hpp>

#include <concepts>
#include <cstddef>
#include <iterator>
#include <span>
#include <type_traits>
#include <vector>

/// Hands any range of rows to the engine, as many at a time as stay where they are.
namespace dialex::detail {

template <class Reference, class Row>
concept refers_to = std::is_lvalue_reference_v<Reference> &&
                    std::convertible_to < std::remove_reference_t<Reference>
*, const Row* > ;

template <class Element, class Row>
concept wraps_row = !std::same_as<std::unwrap_reference_t<Element>, Element> &&
                    refers_to<std::unwrap_reference_t<Element>, Row>;

/// A smart pointer that is a temporary may be its row's only owner.
template <class Element, class Row>
concept lasting_pointer =
    !is_row<Element, Row> && refers_to<decltype(*std::declval<Element>()), Row> &&
    (std::is_lvalue_reference_v<Element> || std::is_pointer_v<std::remove_cvref_t<Element>>);

/// An element whose row is still there after the iterator has moved on.
template <class Element, class Row>
concept lasting_row = refers_to<Element, Row> || wraps_row<std::remove_cvref_t<Element>, Row> ||
    lasting_pointer<Element, Row>;

/// The rows of one call of the engine.
struct batch {
    row_source rows;
    /// The index of its first row in the whole range.
    std::size_t first = 0;
};

/// Wraps a handler for a batch, whose errors count rows from its own start.
template <class Handler>
auto counting_from(std::size_t first, Handler& on_error) noexcept {
    return [first, &on_error](const error& fault) {
        error placed = fault;
        placed.set_row(first + *fault.row());
        on_error(placed);
    };
}

/// Calls `run(batch)` for rows that are pointed to. A null pointer goes to `on_error` in its turn.
template <class Row, class Rows, class Run, class Handler>
void for_each_gathered(Rows& rows, std::size_t most, const Run& run, Handler& on_error) {
    // Enough to make up for preparing a call, and few enough to stay in the cache.
    constexpr std::size_t batch_size = 8192;
    std::vector<const void*> pointers;
    std::size_t index = 0;
    const auto flush = [&] {
        run(batch{row_source::of_pointers(pointers), index - pointers.size()});
        pointers.clear();
    };
    const auto gather = [&](const Row& row) { pointers.push_back(boost::addressof(row)); };
    for (auto&& element : rows) {
        const bool is_null = !is_row<decltype(element), Row> && is_null_row(element);
        if (is_null || pointers.size() == batch_size || index == most) {
            flush();
            check_output_size(index + 1, most);
        }
        try_row(
            index, [&] { with_row<Row>(element, gather); }, on_error);
        ++index;
    }
    flush();
}

/// Calls `run(batch)` for the rows, of which there may be `most`; or where they do not last,
/// `run_one(row, index)`. `on_error` is told of what fails outside `run`.
template <class Row, class Rows, class Run, class RunOne, class Handler>
void for_each_batch(const executable& code, Rows&& rows, std::size_t most, const Run& run,
                    const RunOne& run_one, Handler& on_error) {
    constexpr bool is_struct = !std::same_as<Row, record>;
    if constexpr (std::same_as<std::remove_cvref_t<Rows>, columns>) {
        check_output_size(rows.size(), most);
        run(batch{code.source_of(rows)});
    } else if constexpr (is_struct && row_span<Rows, Row>) {
        const std::span<const Row> all = std::forward<Rows>(rows);
        check_output_size(all.size(), most);
        run(batch{row_source::of(all)});
    } else if constexpr (is_struct && requires {
                             requires std::forward_iterator<iterator_of<Rows>>;
                             requires lasting_row<element_of<Rows>, Row>;
                         }) {
        check_output_size_for(rows, most);
        for_each_gathered<Row>(rows, most, run, on_error);
    } else {
        for_each_row<Row>(std::forward<Rows>(rows), most, run_one, on_error);
    }
}

} // namespace dialex::detail
