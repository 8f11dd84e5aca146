#pragma once

#include <dialex/engine/row/code.hpp>
#include <dialex/engine/row/handlers.hpp>
#include <dialex/engine/row/tables.hpp>
#include <dialex/engine/runnable_plan.hpp>
#include <dialex/optimise/fast_plan.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>

namespace dialex::detail {

/// Writes row instructions, and knows where each value of a fast plan is: in a register, in the
/// frame, in the row or among the constants.
class row_assembler {
protected:
    /// Nothing is value 0, the constant `never`, in a register.
    static constexpr value_id nothing = never;

    row_assembler(const runnable_plan& program, const fast_plan& plan, bool of_columns,
                  row_code& code)
        : program_(program), all_(plan.operations), code_(code), of_columns_(of_columns),
          offsets_(all_.size(), 0) {
        code_.frame_slots = first_free_slot / sizeof(slot);
        code_.instructions.reserve(all_.size() / 2 + 2);
    }

    /// Joins a small operation to the one before where a handler does both.
    [[DIALEX_DETAIL_NOINLINE]] void put(micro added, const micro_operands& given) {
        const bool has_room = latest_[0] != no_micro && latest_[1] == no_micro;
        if (const row_handler both = has_room ? handler_of(latest_[0], added) : nullptr) {
            code_.instructions.back().run = both;
            code_.instructions.back().micro[1] = given;
            latest_[1] = added;
        } else {
            put(handler_of(added, no_micro)).micro[0] = given;
            latest_[0] = added;
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] row_instruction& put(row_handler handler) {
        label();
        return code_.instructions.push_back(row_instruction(handler));
    }

    [[nodiscard]] row_handler handler_of(micro first, micro second,
                                         bool last = false) const noexcept {
        return program_.kernels->pair(first, second, last);
    }

    [[DIALEX_DETAIL_NOINLINE]] row_instruction& emit_call(row_handler handler,
                                                          const call_operands& given) {
        calls_.push_back(code_.instructions.size());
        row_instruction& made = put(handler);
        made.call = given;
        return made;
    }

    /// The next instruction starts afresh, so that it can be jumped to. Returns its number.
    std::int32_t label() noexcept {
        latest_[0] = latest_[1] = no_micro;
        return static_cast<std::int32_t>(code_.instructions.size());
    }

    /// Whether a double is read from the row where it is used. An effect may change the row.
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] bool is_field(value_id id) const noexcept {
        return all_[id].opcode == opcode::load && !all_[id].request.is_parameter && !of_columns_ &&
               !program_.plan.outline.has_effects &&
               member_of(id).format->lies_ready(all_[id].request) &&
               member_of(id).offset <= INT32_MAX;
    }

    [[nodiscard]] member_layout member_of(value_id id) const noexcept {
        return program_.layout(all_[id].id);
    }

    /// Where the current operation can read a number, and the operands that do so. It may take
    /// one from the top `levels` of the stack.
    [[DIALEX_DETAIL_NOINLINE]] source locate(value_id id, micro_operands& given,
                                             std::size_t levels) {
        if (all_[id].opcode == opcode::constant) {
            given.low = all_[id].number();
            return source::constant;
        }
        if (is_field(id)) {
            given.at = static_cast<std::int32_t>(member_of(id).offset);
            return source::field;
        }
        if (const std::size_t level = level_of(id); level < levels) {
            keep(id);
            return level == 0 ? source::top : source::second;
        }
        given.at = address_of(id);
        return source::frame;
    }

    /// The offset at which a call finds a value, after putting it there if need be.
    [[DIALEX_DETAIL_NOINLINE]] std::int32_t address_of(value_id id) {
        if (all_[id].opcode == opcode::constant) {
            if (offsets_[id] == 0) {
                code_.constants.push_back(
                    slot_holding(all_[id].type, all_[id].content, code_.texts.data()));
                offsets_[id] = -static_cast<std::int32_t>(code_.constants.size() * sizeof(slot));
            }
            return offsets_[id];
        }
        if (is_field(id)) {
            // Copied for each use, since an earlier copy may have been skipped.
            const std::int32_t copy = scratch_.push_back(new_slot());
            emit_call(aside<copy_field>,
                      {.out = copy, .in = {static_cast<std::int32_t>(member_of(id).offset)}});
            return copy;
        }
        if (offsets_[id] == 0 && (level_of(id) < stack_depth || id == flag_)) {
            save_registers(now_);
        }
        return slot_of(id);
    }

    [[DIALEX_DETAIL_NOINLINE]] std::int32_t slot_of(value_id id) {
        return offsets_[id] != 0 ? offsets_[id] : offsets_[id] = new_slot();
    }

    /// Whether a register's value is used by operation `needed_from` or a later one, and is nowhere
    /// else.
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] bool is_unsaved(value_id held,
                                                          value_id needed_from) const noexcept {
        return held != nothing && all_[held].last_use >= needed_from && offsets_[held] == 0 &&
               all_[held].opcode != opcode::constant && !is_field(held);
    }

    /// Where to save a register's value before overwriting it.
    std::int32_t spill(value_id held, value_id needed_from) {
        return is_unsaved(held, needed_from) ? slot_of(held) : discarded_slot;
    }

    /// Saves what `is_unsaved` of the stack, and of the flag too unless that is to stay.
    [[DIALEX_DETAIL_NOINLINE]] void save_registers(value_id needed_from, bool with_flag = true) {
        call_operands given{.out = with_flag ? spill(flag_, needed_from) : discarded_slot};
        row_handler saving = given.out == discarded_slot ? nullptr : row_handler{save<1>};
        for (std::size_t level = 0; level < stack_depth; ++level) {
            given.in[level] = spill(stack_[level], needed_from);
            if (given.in[level] != discarded_slot) {
                saving = level == 0 ? save<1> : level == 1 ? save<2> : save<stack_depth>;
            }
        }
        if (saving != nullptr) {
            put(saving).call = given;
        }
    }

    /// Before the current operation takes a value out of its register.
    void keep(value_id id) {
        if (is_unsaved(id, now_ + 1)) {
            save_registers(now_ + 1);
        }
    }

    /// How far down the stack a number is, or `stack_depth`.
    [[nodiscard]] std::size_t level_of(value_id id) const noexcept {
        std::size_t level = 0;
        while (level < stack_depth && stack_[level] != id) {
            ++level;
        }
        return level;
    }

    /// Comes before the instruction that pushes the number.
    [[DIALEX_DETAIL_NOINLINE]] void push(value_id id) {
        if (is_unsaved(stack_[stack_depth - 1], now_)) {
            save_registers(now_);
        }
        for (value_id& held : stack_) {
            std::swap(held, id);
        }
    }

    /// Notes that an instruction has taken its operand from there.
    void pop(source from = source::top) noexcept {
        if (from >= source::top) {
            for (std::size_t level = from == source::top ? 1 : 2; level < stack_depth; ++level) {
                stack_[level - 1] = stack_[level];
            }
            stack_[stack_depth - 1] = nothing;
        }
    }

    void forget_registers() noexcept {
        flag_ = nothing;
        for (value_id& held : stack_) {
            held = nothing;
        }
    }

    /// Frees the slots that operation `done` was the last to need.
    void release_after(value_id done) {
        for (const value_id input : all_[done].inputs()) {
            if (all_[input].last_use <= done && offsets_[input] > 0) {
                free_.push_back(std::exchange(offsets_[input], 0));
            }
        }
        for (; !scratch_.empty(); scratch_.pop_back()) {
            free_.push_back(scratch_.back());
        }
    }

    /// Ends the code, and fixes the constants' addresses.
    void seal() {
        if (const row_handler ending = handler_of(latest_[0], latest_[1], true)) {
            code_.instructions.back().run = ending;
        }
        put(stop);
        const std::size_t count = code_.constants.size();
        for (std::size_t i = 0; i < count / 2; ++i) {
            std::swap(code_.constants[i], code_.constants[count - 1 - i]);
        }
        for (const std::size_t call : calls_) {
            code_.instructions[call].call.constants = bytes_at(code_.constants.end());
        }
    }

    const runnable_plan& program_;
    const buffer<fast_operation>& all_;
    row_code& code_;
    bool of_columns_;
    /// The operation being written.
    value_id now_ = 0;
    /// What the registers hold.
    value_id stack_[stack_depth]{};
    value_id flag_ = nothing;

private:
    std::int32_t new_slot() {
        if (free_.empty()) {
            return static_cast<std::int32_t>(code_.frame_slots++ * sizeof(slot));
        }
        const std::int32_t reused = free_.back();
        free_.pop_back();
        return reused;
    }

    /// By value: its slot, its place among the constants, or 0.
    buffer<std::int32_t> offsets_;
    buffer<std::int32_t> free_;
    buffer<std::int32_t> scratch_;
    buffer<std::size_t> calls_;
    /// The small operations of the last instruction.
    micro latest_[2]{no_micro, no_micro};
};

} // namespace dialex::detail
