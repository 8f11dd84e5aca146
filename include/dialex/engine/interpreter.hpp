#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/engine/runnable_plan.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/evaluation/workspace.hpp>
#include <dialex/values/value.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>

namespace dialex::detail {

/// Slots that last as long as a workspace's text.
inline slot* reserve_slots(workspace& space, std::size_t count) {
    std::size_t size = (count + 1) * sizeof(slot);
    void* room = space.reserve(size);
    return static_cast<slot*>(std::align(alignof(slot), count * sizeof(slot), room, size));
}

/// A value of a type that is only known now.
inline value value_in(const void* held, data_type type) {
    return visit_type(type, [held]<class T>(T) { return value(read_slot<T>(held)); });
}

/// Runs a plan on one row, step by step, exactly as it stands. It is the reference, and takes
/// over whenever the faster evaluators give up.
class interpreter {
public:
    interpreter(const runnable_plan& program, const row_source& rows, std::size_t row,
                workspace& space)
        : program_(program), plan_(program.plan), rows_(rows), row_(row), space_(space),
          slots_(reserve_slots(space, plan_.steps.size())) {
        run(0, plan_.outline.body_end);
    }

    /// Runs a sink's tail, and gives the form of its result.
    const alternatives& finish(sink wanted) {
        const plan_tail& tail = plan_.outline.tail(wanted);
        run(tail.begin, tail.end);
        return tail.result;
    }

    [[nodiscard]] slot operator[](step_id id) const noexcept {
        const step& held = plan_.steps[id];
        return held.kind == step_kind::constant ? program_.constant_of(held) : slots_[id];
    }

    /// The alternative that is present, or `null`.
    [[nodiscard]] data_type type_of(const alternatives& form) const noexcept {
        for (const data_type type : form.types) {
            if (flag(form[type].present)) {
                return type;
            }
        }
        return data_type::null;
    }

private:
    [[nodiscard]] bool flag(step_id id) const noexcept {
        const step& held = plan_.steps[id];
        return held.kind == step_kind::constant ? held.wide_part != 0
                                                : read_slot<bool>(slots_ + id);
    }

    [[DIALEX_DETAIL_NOINLINE]] void run(std::uint32_t position, std::uint32_t end) {
        try {
            for (; position < end; ++position) {
                const step_id id = plan_.order[position];
                const step& current = plan_.steps[id];
                const step_id* const in = plan_.operands.data() + current.first_operand;
                if (current.kind != step_kind::when) {
                    perform(current, in, slots_[id]);
                } else if (!flag(in[0])) {
                    position = current.id;
                }
            }
        } catch (error& fault) {
            fault.set_range(plan_.steps[plan_.order[position]].where.range());
            throw;
        }
    }

    void perform(const step& current, const step_id* in, slot& out) {
        switch (current.kind) {
        case step_kind::load: return read(current, out);
        case step_kind::raise:
        case step_kind::call:
        case step_kind::host_call: return call(current, in, out);
        case step_kind::select: out = (*this)[in[flag(in[0]) ? 1 : 2]]; return;
        case step_kind::both: return write_slot(&out, flag(in[0]) && flag(in[1]));
        case step_kind::either: return write_slot(&out, flag(in[0]) || flag(in[1]));
        case step_kind::negation: return write_slot(&out, !flag(in[0]));
        default: return;
        }
    }

    void read(const step& load, slot& out) const {
        const column_view column = program_.column(load.id, load.request(), rows_);
        column.format->reader(load.request())(column, row_, 1, &out, &space_);
    }

    void call(const step& current, const step_id* in, slot& out) {
        slot arguments[most_parameters];
        for (std::size_t i = 0; i < current.operand_count; ++i) {
            arguments[i] = (*this)[in[i]];
        }
        if (current.kind == step_kind::raise) {
            program_.raise(current, arguments);
        }
        out = program_.perform(current, arguments, space_);
    }

    const runnable_plan& program_;
    const plan& plan_;
    const row_source& rows_;
    std::size_t row_;
    workspace& space_;
    slot* slots_;
};

} // namespace dialex::detail
