#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/optimise/slots.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/values/evaluation/workspace.hpp>
#include <dialex/values/limits.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

/// A plan rewritten for speed, for one sink. It may do work that the plan would skip, and may give
/// up on a row; but any answer that it gives is the plan's, to the bit.
namespace dialex::detail {

using value_id = std::uint32_t;

enum class opcode : std::uint8_t {
    /// Removed by a later pass.
    nothing,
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
};

struct fast_operation {
    detail::opcode opcode = opcode::nothing;
    data_type type = data_type::logical;
    /// Of a `load`.
    cell_request request{};
    op ieee = op::none;
    detail::treatment treatment = treatment::none;
    /// Whether it must run even if nothing uses it.
    bool can_fail = false;
    bool inverted = false;
    std::uint8_t count = 0;
    /// The field, parameter, overload or host function.
    std::uint32_t id = 0;
    /// The `when` that it stands in, or 0.
    value_id region = 0;
    value_id in[most_parameters]{};
    /// A constant; or for `within`, two doubles.
    slot content{};

    std::uint32_t uses = 0;
    value_id last_use = 0;

    [[nodiscard]] std::span<const value_id> inputs() const noexcept { return {in, count}; }
    [[nodiscard]] double low() const noexcept { return read_slot<double>(content.bytes); }
    [[nodiscard]] double high() const noexcept { return read_slot<double>(content.bytes + 8); }

    void set_interval(double from, double to) noexcept {
        write_slot(content.bytes, from);
        write_slot(content.bytes + 8, to);
    }
};

/// One alternative of the result.
struct fast_output {
    data_type type = data_type::logical;
    value_id present = never;
    value_id value = never;
};

/// Holds the texts that folding made. It is small, so that compiling stays quick and light.
class folding_space {
public:
    explicit folding_space(const limits& of_program) noexcept
        : limits_{.text_size = of_program.text_size,
                  .memory = of_program.memory < budget ? of_program.memory : budget,
                  .work = of_program.work < budget ? of_program.work : budget},
          space_(first_, limits_) {}

    [[nodiscard]] workspace& operator*() noexcept { return space_; }
    [[nodiscard]] const workspace& operator*() const noexcept { return space_; }

private:
    static constexpr std::size_t budget = std::size_t{64} << 10;

    limits limits_;
    char first_[64];
    workspace space_;
};

/// A plan that can say what its calls are, and make them.
template <class T>
concept performs_calls = requires(const T& program, const step& call, const slot* arguments,
                                  workspace& space) {
    { program.plan } -> std::convertible_to<const plan&>;
    { program.overload_of(call) } -> std::convertible_to<overload_info>;
    { program.constant_of(call) } -> std::same_as<slot>;
    { program.perform(call, arguments, space) } -> std::same_as<slot>;
};

struct fast_plan {
    /// In running order. The first two are the constants `never` and `always`.
    buffer<fast_operation> operations;
    buffer<fast_output> outputs;

    /// Sets `uses` and `last_use`. The outputs are used after the last operation.
    void count_uses() noexcept {
        const auto use = [this](value_id used, std::size_t by) {
            ++operations[used].uses;
            operations[used].last_use = static_cast<value_id>(by);
        };
        for (std::size_t at = 0; at < operations.size(); ++at) {
            operations[at].uses = 0;
            operations[at].last_use = 0;
            for (const value_id input : operations[at].inputs()) {
                use(input, at);
            }
        }
        for (const fast_output& output : outputs) {
            use(output.present, operations.size());
            use(output.value, operations.size());
        }
    }
};

} // namespace dialex::detail
