#pragma once

#include <dialex/engine/batches.hpp>
#include <dialex/engine/executable.hpp>
#include <dialex/engine/rows.hpp>
#include <dialex/engine/typed_executable.hpp>
#include <dialex/rows/columns.hpp>
#include <dialex/rows/members.hpp>
#include <dialex/rows/ranges.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/report.hpp>
#include <dialex/values/result.hpp>

#include <atomic>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex {

namespace detail {
template <class Row>
struct program_access;
} // namespace detail

/// What a parsed program runs on, a row at a time.
template <class T>
concept program_row = std::same_as<T, record> || adapted_struct<T>;

/// A text that has been parsed and checked, or any typed program of the same Row. It is immutable
/// and cheap to copy, and any number of threads may use it at once. Each call takes a Row or a row
/// of `columns`; one that fails throws `dialex::error` and leaves the program usable.
template <program_row Row>
class program {
    using strategy = detail::strategy;

public:
    using row_type = Row;

    template <class Source>
    requires std::same_as<typename Source::row, Row> program(typed_program<Source> typed)
        : code_(std::make_shared<detail::typed_executable<Source>>(std::move(typed))) {}

    // Moving copies, so that no program is ever empty.
    program(const program&) = default;
    program& operator=(const program&) = default;
    ~program() = default;

    [[nodiscard]] value operator()(const Row& row) const {
        return code_->result(source_of(row), 0, strategy::fastest);
    }

    /// Whether a filter keeps the row, by the dialect's rule.
    [[nodiscard, DIALEX_DETAIL_INLINE]] bool test(const Row& row) const {
        const detail::row_outcome outcome = run_quick(code_->quick_test, row);
        return outcome.status != detail::row_outcome::gave_up ? outcome.status != 0
                                                              : slow_test(row);
    }

    /// NULL and NIL give NaN.
    [[nodiscard, DIALEX_DETAIL_INLINE]] double number(const Row& row) const {
        detail::row_outcome outcome = run_quick(code_->quick_number, row);
        if (detail::is_finite(outcome.number)) [[likely]] {
            return outcome.number;
        }
        outcome = outcome.treated(code_->quick_ending.load(std::memory_order_relaxed));
        return outcome.status != detail::row_outcome::gave_up ? outcome.number : slow_number(row);
    }

    /// NULL and NIL give "".
    [[nodiscard]] std::string text(const Row& row) const {
        return code_->text(source_of(row), 0, strategy::fastest);
    }

    // Templates, so that `program({})` means an empty Row.
    [[nodiscard]] value operator()(std::same_as<columns::row> auto row) const {
        return code_->result(source_of(row), row.index, strategy::fastest);
    }
    [[nodiscard]] bool test(std::same_as<columns::row> auto row) const {
        return code_->test(source_of(row), row.index, strategy::fastest);
    }
    [[nodiscard]] double number(std::same_as<columns::row> auto row) const {
        return code_->number(source_of(row), row.index, strategy::fastest);
    }
    [[nodiscard]] std::string text(std::same_as<columns::row> auto row) const {
        return code_->text(source_of(row), row.index, strategy::fastest);
    }

    /// `test` as a function object, for the standard algorithms.
    [[nodiscard]] auto predicate() const {
        check_filter();
        return detail::row_predicate<program>(*this);
    }

    /// The indexes of the rows that pass. A row that fails goes to `on_error`, in order, and is
    /// left out; by default the first one's error is thrown.
    template <error_handler Handler = detail::stop_at_first_error,
              rows_of<Row> Rows = std::span<const Row>>
    [[nodiscard]] std::vector<std::size_t> filter(Rows&& rows, Handler on_error = {}) const {
        check_filter();
        std::vector<std::size_t> kept;
        const auto keep = [&](const detail::batch& part) {
            auto report = detail::counting_from(part.first, on_error);
            const std::size_t earlier = kept.size();
            code_->filter(part.rows, kept, detail::handler_ref::to(report), strategy::fastest);
            for (std::size_t i = earlier; part.first != 0 && i < kept.size(); ++i) {
                kept[i] += part.first;
            }
        };
        const auto keep_one = [&](const Row& row, std::size_t index) {
            if (test(row)) {
                kept.push_back(index);
            }
        };
        detail::for_each_batch<Row>(*code_, std::forward<Rows>(rows), SIZE_MAX, keep, keep_one,
                                    on_error);
        return kept;
    }

    /// Each row's result, in the type of `out`'s elements. A row that fails goes to `on_error`, in
    /// order, and gives NaN, or else an empty element; by default the first one's error is thrown,
    /// with the rows before it written.
    template <error_handler Handler = detail::stop_at_first_error,
              rows_of<Row> Rows = std::span<const Row>, result_range Out = std::span<double>>
    void evaluate(Rows&& rows, Out&& out, Handler on_error = {}) const {
        auto&& results = detail::as_output(std::forward<Out>(out));
        using result = detail::output_type<decltype(results)>;
        auto on_failure = detail::filling_in(results, on_error);
        const auto fill = [&](const detail::batch& part) {
            auto report = detail::counting_from(part.first, on_error);
            if constexpr (std::same_as<result, bool>) {
                test_each(part, results, detail::handler_ref::to(report));
            } else {
                code_->evaluate(part.rows, results.data() + part.first,
                                detail::handler_ref::to(report), strategy::fastest);
            }
        };
        const auto fill_one = [&](const Row& row, std::size_t index) {
            results[index] = result_as<result>(row);
        };
        detail::for_each_batch<Row>(*code_, std::forward<Rows>(rows), results.size(), fill,
                                    fill_one, on_failure);
    }

    /// Throws the error that every use as a filter would, if there is one.
    void check_filter() const { code_->check_filter(); }

    /// The fields that it reads, each once, in order of appearance, as the schema spells them.
    [[nodiscard]] std::vector<std::string> fields() const {
        std::vector<std::string> names;
        for (const detail::used_field& used : code_->fields) {
            if (!used.is_spelling) {
                names.push_back(used.info.name);
            }
        }
        return names;
    }

    /// The same fields by their positions in the schema, with any `written_field` that it reads.
    [[nodiscard]] std::vector<std::size_t> field_indexes() const {
        std::vector<std::size_t> indexes;
        for (const detail::used_field& used : code_->fields) {
            indexes.push_back(used.index);
        }
        return indexes;
    }

    /// The type of the results that are not NULL; `any` when that varies by row.
    [[nodiscard]] data_type result_type() const noexcept { return code_->result_type; }

    /// What in the text compiles, but is probably not meant.
    [[nodiscard]] std::vector<warning> warnings() const { return code_->warnings(); }

    /// The expression with every operator in brackets.
    [[nodiscard]] std::string to_string() const { return code_->to_string(); }

    /// The field that the text names as its output, or "".
    [[nodiscard]] std::string output_name() const { return code_->output_name; }

private:
    template <class>
    friend struct detail::program_access;

    explicit program(std::shared_ptr<const detail::executable> compiled) noexcept
        : code_(std::move(compiled)) {}

    [[nodiscard]] detail::row_source source_of(const Row& row) const {
        return code_->source_of_row(row);
    }

    [[nodiscard]] detail::row_source source_of(std::same_as<columns::row> auto row) const {
        if (row.index >= row.table->size()) {
            fail(error_kind::illegal_value, "the columns have no such row");
        }
        return code_->source_of(*row.table);
    }

    template <detail::result_type T>
    [[nodiscard]] T result_as(const Row& row) const {
        if constexpr (std::same_as<T, bool>) {
            return test(row);
        } else if constexpr (std::same_as<T, double>) {
            return number(row);
        } else {
            T result{};
            detail::stop_at_first_error stop;
            code_->evaluate(source_of(row), &result, detail::handler_ref::to(stop), strategy::rows);
            return result;
        }
    }

    template <class Truths>
    void test_each(const detail::batch& part, Truths& truths, detail::handler_ref on_error) const {
        std::vector<std::size_t> kept;
        std::size_t written = 0;
        const auto write_up_to = [&](std::size_t end) {
            for (; written < end; ++written) {
                truths[part.first + written] = false;
            }
            for (const std::size_t row : std::exchange(kept, {})) {
                truths[part.first + row] = true;
            }
        };
        auto report = [&](const error& fault) {
            write_up_to(*fault.row() + 1);
            on_error(fault);
        };
        code_->filter(part.rows, kept, detail::handler_ref::to(report), strategy::fastest);
        write_up_to(part.rows.count);
    }

    [[DIALEX_DETAIL_INLINE]] detail::row_outcome
    run_quick(const std::atomic<const detail::row_instruction*>& entry, const Row& row) const {
        if (const detail::row_instruction* const code = entry.load(std::memory_order_acquire)) {
            const std::byte* const bytes = source_of(row).first;
            detail::slot frame[detail::executable::quick_slots];
            try {
                return code->start(bytes, frame);
            } catch (const std::exception&) {
                // The slow call meets it again, and knows its place.
            }
        }
        return {detail::not_a_number, detail::row_outcome::gave_up};
    }

    [[nodiscard, DIALEX_DETAIL_NOINLINE]] bool slow_test(const Row& row) const {
        return code_->test(source_of(row), 0, strategy::fastest);
    }
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] double slow_number(const Row& row) const {
        return code_->number(source_of(row), 0, strategy::fastest);
    }

    std::shared_ptr<const detail::executable> code_;
};

namespace detail {

template <class Row>
struct program_access {
    static program<Row> make(std::shared_ptr<const executable> code) noexcept {
        return program<Row>(std::move(code));
    }
};

} // namespace detail

} // namespace dialex
