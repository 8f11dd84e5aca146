#pragma once

#include <dialex/check/policy.hpp>
#include <dialex/core/columns.hpp>
#include <dialex/core/members.hpp>
#include <dialex/core/report.hpp>
#include <dialex/core/result.hpp>
#include <dialex/core/row_loops.hpp>
#include <dialex/engine/executable.hpp>
#include <dialex/engine/functions.hpp>
#include <dialex/engine/rows.hpp>

#include <atomic>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex {

/// What a parsed program runs on, a row at a time.
template <class T>
concept program_row = std::same_as<T, record> || adapted_struct<T>;

/// A text that has been parsed and checked. It is immutable and cheap to copy, and any number of
/// threads may use it at once. Each call takes a Row or a row of `columns`; one that fails throws
/// `dialex::error` and leaves the program usable.
template <program_row Row>
class program {
    using strategy = detail::strategy;

public:
    using row_type = Row;

    /// For `compile`.
    explicit program(std::shared_ptr<const detail::executable> compiled) noexcept
        : code_(std::move(compiled)) {}

    // Moving copies, so that no program is ever empty.
    program(const program&) = default;
    program& operator=(const program&) = default;
    ~program() = default;

    [[nodiscard]] value operator()(const Row& row) const {
        return code_->result(source_of(row), 0, strategy::fastest);
    }

    /// Whether a filter keeps the row, by the dialect's rule.
    [[nodiscard, gnu::always_inline]] bool test(const Row& row) const {
        const detail::row_outcome outcome = run_quick(code_->quick_test, row);
        return outcome.status != detail::row_outcome::gave_up ? outcome.status != 0
                                                              : slow_test(row);
    }

    /// NULL and NIL give NaN.
    [[nodiscard, gnu::always_inline]] double number(const Row& row) const {
        detail::row_outcome outcome = run_quick(code_->quick_number, row);
        if (!detail::is_finite(outcome.number)) [[unlikely]] {
            outcome = outcome.treated(code_->quick_ending.load(std::memory_order_relaxed));
        }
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

    /// The indexes of the rows that pass. A row that fails goes to `on_error`, in order, and is
    /// left out; by default the first one's error is thrown.
    template <error_handler Handler = detail::stop_at_first_error>
    [[nodiscard]] std::vector<std::size_t> filter(std::span<const Row> rows,
                                                  Handler on_error = {}) const {
        if constexpr (std::same_as<Row, record>) {
            check_filter();
            return detail::filter_each_row(
                rows.size(), [&](std::size_t i) { return test(rows[i]); }, on_error);
        } else {
            std::vector<std::size_t> kept;
            code_->filter(source_of(rows), kept, detail::handler_ref::to(on_error),
                          strategy::fastest);
            return kept;
        }
    }

    template <error_handler Handler = detail::stop_at_first_error>
    [[nodiscard]] std::vector<std::size_t> filter(const columns& rows,
                                                  Handler on_error = {}) const {
        std::vector<std::size_t> kept;
        code_->filter(code_->source_of(rows), kept, detail::handler_ref::to(on_error),
                      strategy::fastest);
        return kept;
    }

    /// `number` of each row. A row that fails goes to `on_error`, in order, and gives NaN; by
    /// default the first one's error is thrown, with the rows before it written.
    template <error_handler Handler = detail::stop_at_first_error>
    void evaluate(std::span<const Row> rows, std::span<double> out, Handler on_error = {}) const {
        detail::check_output_size(rows.size(), out.size());
        if constexpr (std::same_as<Row, record>) {
            detail::fill_each_row(
                rows.size(), out.data(), [&](std::size_t i) { return number(rows[i]); }, on_error);
        } else {
            code_->evaluate(source_of(rows), out.data(), detail::handler_ref::to(on_error),
                            strategy::fastest);
        }
    }

    template <error_handler Handler = detail::stop_at_first_error>
    void evaluate(const columns& rows, std::span<double> out, Handler on_error = {}) const {
        detail::check_output_size(rows.size(), out.size());
        code_->evaluate(code_->source_of(rows), out.data(), detail::handler_ref::to(on_error),
                        strategy::fastest);
    }

    /// Throws the error that every use as a filter would, if there is one.
    void check_filter() const { code_->check_filter(); }

    /// The fields that it reads, each once, in order of appearance, as the schema spells them.
    [[nodiscard]] std::vector<std::string> fields() const {
        std::vector<std::string> names;
        for (const detail::used_field& used : code_->fields) {
            names.push_back(used.info.name);
        }
        return names;
    }

    /// The same fields, by their positions in the schema.
    [[nodiscard]] std::vector<std::size_t> field_indexes() const {
        std::vector<std::size_t> indexes;
        for (const detail::used_field& used : code_->fields) {
            indexes.push_back(used.index);
        }
        return indexes;
    }

    /// The type of the results that are not NULL; `any` when that varies by row.
    [[nodiscard]] data_type result_type() const noexcept { return code_->result_type; }

    /// The expression with every operator in brackets.
    [[nodiscard]] std::string to_string() const { return code_->to_string(); }

    /// The field that the text names as its output, or "".
    [[nodiscard]] std::string output_name() const { return code_->output_name; }

    /// For the library's own tests.
    friend const detail::executable& executable_of(const program& compiled) noexcept {
        return *compiled.code_;
    }

private:
    [[nodiscard]] detail::row_source source_of(const Row& row) const {
        if constexpr (std::same_as<Row, record>) {
            return code_->source_of(row);
        } else {
            return source_of(std::span<const Row>(&row, 1));
        }
    }

    [[nodiscard]] static detail::row_source source_of(std::span<const Row> rows) noexcept {
        return {
            .first = detail::bytes_at(rows.data()), .stride = sizeof(Row), .count = rows.size()};
    }

    [[nodiscard]] detail::row_source source_of(std::same_as<columns::row> auto row) const {
        if (row.index >= row.table->size()) {
            fail(error_kind::illegal_value, "the columns have no such row");
        }
        return code_->source_of(*row.table);
    }

    [[gnu::always_inline]] detail::row_outcome
    run_quick(const std::atomic<const detail::row_instruction*>& entry, const Row& row) const {
        if (const detail::row_instruction* const code = entry.load(std::memory_order_acquire)) {
            const std::byte* const bytes = source_of(row).first;
            detail::slot frame[detail::executable::quick_slots];
            try {
                return code->run(code, bytes, frame->bytes, 0, 0);
            } catch (const error&) {
                // The slow call meets it again, and knows its place.
            }
        }
        return {0, detail::row_outcome::gave_up};
    }

    [[nodiscard, gnu::noinline]] bool slow_test(const Row& row) const {
        return code_->test(source_of(row), 0, strategy::fastest);
    }
    [[nodiscard, gnu::noinline]] double slow_number(const Row& row) const {
        return code_->number(source_of(row), 0, strategy::fastest);
    }

    std::shared_ptr<const detail::executable> code_;
};

namespace detail {

/// Defined in engine/compile.hpp.
template <semantics_policy Policy>
std::shared_ptr<const executable>
compile_text(std::string_view text, std::span<const field_description> fields, row_layout layout,
             const typename Policy::options& options, const functions& hosted);

} // namespace detail

/// A dialect's `compile` for a struct, under any policy.
template <semantics_policy Policy, adapted_struct Row>
[[nodiscard]] program<Row> compile(std::string_view text,
                                   const typename Policy::options& options = {},
                                   const functions& hosted = {}) {
    return program<Row>(detail::compile_text<Policy>(text, detail::fields_of<Row>,
                                                     detail::member_in<Row>, options, hosted));
}

/// A dialect's `compile` for a schema built at run time, under any policy.
template <semantics_policy Policy>
[[nodiscard]] program<record> compile(const schema& layout, std::string_view text,
                                      const typename Policy::options& options = {},
                                      const functions& hosted = {}) {
    std::vector<detail::field_description> fields;
    fields.reserve(layout.fields().size());
    for (const field_info& each : layout.fields()) {
        fields.push_back({each.name, each.type, each.traits});
    }
    return program<record>(
        detail::compile_text<Policy>(text, fields, detail::member_in<record>, options, hosted));
}

} // namespace dialex
