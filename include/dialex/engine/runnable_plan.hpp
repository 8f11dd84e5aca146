#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/engine/functions.hpp>
#include <dialex/engine/rows.hpp>
#include <dialex/engine/rule_kernels.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/limits.hpp>

#include <exception>
#include <memory>
#include <string_view>
#include <vector>

namespace dialex::detail {

/// A plan with all that is needed to run it. From here on the dialect is erased.
struct runnable_plan {
    detail::plan plan;
    const rule_table* rules = nullptr;
    const policy_kernels* kernels = nullptr;
    std::shared_ptr<const any_options> held;
    /// The policy's options in `held`, and the limits in those.
    const void* options = nullptr;
    const dialex::limits* limits = nullptr;
    std::vector<std::shared_ptr<const erased_function>> hosts;

    row_layout layout = nullptr;
    std::vector<column_view> parameters{};

    /// Where the cells of field or parameter `id` lie.
    [[nodiscard]] column_view column(std::uint32_t id, cell_request request,
                                     const row_source& rows) const noexcept {
        return request.is_parameter ? parameters[id] : rows.column(id, layout);
    }

    [[nodiscard]] const overload_info& overload_of(const step& call) const noexcept {
        return call.kind == step_kind::host_call ? hosts[call.id]->info : rules->overloads[call.id];
    }

    [[nodiscard]] plan_view view() const noexcept {
        return {&plan.outline,
                plan.steps,
                plan.operands.data(),
                plan.order,
                {plan.texts.data(), plan.texts.size()}};
    }

    [[nodiscard]] plan_semantics semantics() const noexcept { return {rules, held.get(), limits}; }

    [[nodiscard]] slot constant_of(const step& constant) const noexcept {
        return slot_holding(constant.type, {constant.wide_part, constant.narrow_part},
                            plan.texts.data());
    }

    /// For the optimiser. Folding has a small budget, so that compiling stays quick and light.
    [[DIALEX_DETAIL_NOINLINE]] value_id fold(step_id id, const fast_operation& call,
                                             rewriter& out) const {
        constexpr std::size_t budget = std::size_t{64} << 10;
        const usage spent = out.so_far().spared;
        const std::size_t kept = out.so_far().texts.size() - plan.texts.size();
        const auto left = [](std::size_t used) { return used < budget ? budget - used : 0; };
        const dialex::limits modest{
            .text_size = limits->text_size, .memory = left(spent.memory), .work = left(spent.work)};
        char room[64];
        workspace space(room, modest);
        slot arguments[most_parameters]{};
        for (std::size_t i = 0; i < call.count; ++i) {
            const fast_operation& given = out.at(call.in[i]);
            arguments[i] = slot_holding(given.type, given.content, out.so_far().texts.data());
        }
        slot result{};
        try {
            result = perform(plan.steps[id], arguments, space);
        } catch (const std::exception&) {
            return no_value;
        }
        if ((is_byte_string(call.type) &&
             read_slot<std::string_view>(&result).size() > left(kept)) ||
            !out.spare(space.used())) {
            return no_value;
        }
        return visit_type(call.type,
                          [&]<class T>(T) { return out.constant(read_slot<T>(&result)); });
    }

    /// A `call` or `host_call` step, set up once to be run on whatever `arguments` then hold.
    class performer {
    public:
        [[DIALEX_DETAIL_NOINLINE]] performer(const runnable_plan& program, const step& call,
                                             const slot* arguments, workspace& space) noexcept
            : host_(call.kind == step_kind::host_call ? program.hosts[call.id].get() : nullptr),
              arguments_(arguments) {
            write_slot<void*>(frame_, &space);
            code_[0].run = host_ == nullptr ? program.kernels->rules[call.id].row : nullptr;
            code_[0].call = {bytes_at(arguments + call.operand_count), program.options,
                             sizeof(slot)};
            for (int i = 0; i < call.operand_count; ++i) {
                code_[0].call.in[i] = (i - call.operand_count) * static_cast<int>(sizeof(slot));
            }
            code_[1].run = stop;
        }

        const slot& operator()() {
            if (host_ != nullptr) {
                host_->call(*workspace_in(frame_->bytes), arguments_, frame_ + 1);
            } else {
                code_[0].start(nullptr, frame_);
            }
            return frame_[1];
        }

    private:
        const erased_function* host_;
        const slot* arguments_;
        slot frame_[2];
        row_instruction code_[2];
    };

    slot perform(const step& call, const slot* arguments, workspace& space) const {
        return performer(*this, call, arguments, space)();
    }

    /// Runs a `raise` step on its operands' values.
    [[noreturn, DIALEX_DETAIL_COLD]] void raise(const step& raising, const slot* arguments) const {
        std::string_view fillings[most_parameters];
        for (std::size_t i = 0; i < raising.operand_count; ++i) {
            fillings[i] = read_slot<std::string_view>(arguments + i);
        }
        raise_error(static_cast<error_kind>(raising.id),
                    raising.constant<std::string_view>(plan.texts.data()),
                    {fillings, raising.operand_count});
    }
};

} // namespace dialex::detail
