#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/shortcut.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/values/encoded.hpp>
#include <dialex/values/evaluation/workspace.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

/// A plan rewritten for speed, for one sink. It may do work that the plan would skip, and may give
/// up on a row, which any error that it raises also means; but any answer that it gives is the
/// plan's, to the bit. Once it has had an effect it never gives up, and raises the plan's errors.
namespace dialex::detail {

/// What a fast plan is made for.
enum class engine_kind : std::uint8_t { row, block, inlined_row, inlined_block };

enum class opcode : std::uint8_t {
    /// Removed by a later pass.
    nothing,
    /// As the step of that name. Like a constant, it is there wherever it is used.
    argument,
    constant,
    load,
    call,
    host_call,
    /// The IEEE operation `ieee`, then `treatment`. `unary_plus` is the operand as it is.
    arithmetic,
    /// The IEEE comparison `ieee`: `equal`, `less` or `less_equal`.
    compare,
    /// `low <= operand <= high`.
    within,
    select,
    both,
    either,
    negation,
    /// Up to operation `id`, its `end`, run only where the operand is not `inverted`.
    when,
    end,
    give_up,
    /// From here on an error stands, and is that of step `id`.
    answer_for,
    /// Runs the `raise` step `id`.
    raise,
};

struct fast_operation {
    detail::opcode opcode = opcode::nothing;
    data_type type = data_type::logical;
    /// Of a `load` or an `argument`.
    cell_request request{};
    op ieee = op::none;
    detail::treatment treatment = treatment::none;
    /// Whether it must run even if nothing uses it.
    bool can_fail = false;
    bool inverted = false;
    /// Whether it is the same for every row of a call, and may be worked out before any.
    bool is_fixed = false;
    /// Whether it is for the few rows that a shortcut leaves.
    bool is_fallback = false;
    std::uint8_t count = 0;
    /// The field, parameter, overload or host function.
    std::uint32_t id = 0;
    /// The `when` that it stands in, or 0.
    value_id region = 0;
    value_id in[most_parameters]{};
    /// A constant. An argument has 1 here if it is known to be finite.
    encoded content{};
    /// Of `within`.
    double low = 0;
    double high = 0;

    std::uint32_t uses = 0;
    value_id last_use = 0;

    [[nodiscard]] constexpr std::span<const value_id> inputs() const noexcept {
        return {in, count};
    }

    /// Of a constant.
    [[nodiscard]] constexpr double number() const noexcept { return content.as<double>(); }

    /// Or builds text in reading.
    [[nodiscard]] constexpr bool runs_host_code() const noexcept {
        return opcode == opcode::host_call || request.is_computed;
    }

    [[nodiscard]] constexpr bool is_known_finite() const noexcept {
        return opcode == opcode::argument ? content.wide_part != 0
                                          : opcode == opcode::constant && is_finite(number());
    }
};

/// One alternative of the result.
struct fast_output {
    data_type type = data_type::logical;
    value_id present = never;
    value_id value = never;
};

struct fast_plan {
    /// In running order. The first two are the constants `never` and `always`.
    buffer<fast_operation> operations;
    buffer<fast_output> outputs;
    /// The bytes of its constants.
    buffer<char> texts;
    /// The most that the work which it leaves out would take from the limits of one evaluation.
    usage spared;
    bool takes_shortcuts = false;

    /// Sets `uses` and `last_use`. The outputs are used after the last operation.
    constexpr void count_uses() noexcept {
        const auto use = [this](value_id used, std::size_t by) {
            ++operations[used].uses;
            operations[used].last_use = static_cast<value_id>(by);
        };
        for (std::size_t at = 0; at < operations.size(); ++at) {
            operations[at].uses = 0;
            operations[at].last_use = 0;
            for (std::size_t i = 0; i < operations[at].count; ++i) {
                use(operations[at].in[i], at);
            }
        }
        for (const fast_output& output : outputs) {
            use(output.present, operations.size());
            use(output.value, operations.size());
        }
    }
};

} // namespace dialex::detail
