#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/engine/functions.hpp>
#include <dialex/engine/rows.hpp>
#include <dialex/engine/rule_kernels.hpp>
#include <dialex/values/limits.hpp>

#include <memory>
#include <vector>

namespace dialex::detail {

/// A plan with all that is needed to run it. From here on the dialect is erased.
struct runnable_plan {
    detail::plan plan;
    const overload_info* overloads = nullptr;
    const policy_kernels* kernels = nullptr;
    /// The policy's options, and the limits in those.
    std::shared_ptr<const void> options;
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
        return call.kind == step_kind::host_call ? hosts[call.id]->info : overloads[call.id];
    }

    [[nodiscard, gnu::noinline]] slot constant_of(const step& constant) const noexcept {
        return visit_type(constant.type, [&]<class T>(T) {
            return slot_holding(constant.constant<T>(plan.texts.data()));
        });
    }

    /// Runs a `call` or `host_call` step on its operands' values.
    slot perform(const step& call, const slot* arguments, workspace& space) const {
        slot frame[2];
        if (call.kind == step_kind::host_call) {
            hosts[call.id]->call(space, arguments, frame + 1);
            return frame[1];
        }
        write_slot<void*>(frame, &space);
        row_instruction code[2];
        code[0].run = kernels->rules[call.id].row;
        code[0].call = {};
        code[0].call.constants = bytes_at(arguments + call.operand_count);
        code[0].call.subject = options.get();
        code[0].call.out = sizeof(slot);
        for (int i = 0; i < call.operand_count; ++i) {
            code[0].call.in[i] = (i - call.operand_count) * static_cast<int>(sizeof(slot));
        }

        code[1].run = stop;
        code[0].run(code, nullptr, frame->bytes, 0, 0);
        return frame[1];
    }
};

} // namespace dialex::detail
