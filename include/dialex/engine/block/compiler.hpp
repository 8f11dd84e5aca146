#pragma once

#include <dialex/engine/block/kernels.hpp>
#include <dialex/engine/runnable_plan.hpp>
#include <dialex/optimise/fast_plan.hpp>
#include <dialex/optimise/optimiser.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <memory>
#include <utility>

namespace dialex::detail {

/// A program for the block evaluator, for one sink.
struct block_code {
    /// Register 0 is the mask of the rows that the block has.
    struct lane_register {
        data_type type = data_type::logical;
        bool is_constant = false;
        slot content{};
    };

    struct read {
        std::uint32_t field = 0;
        cell_request request{};
        /// Its own register, or 0. A parameter is read into that once, and a field before each
        /// block.
        std::uint32_t kept_in = 0;
    };

    instruction_set set = instruction_set::portable;
    buffer<block_instruction> instructions;
    buffer<lane_register> registers;
    buffer<read> reads;
    std::forward_list<lane_call> lane_calls;
    std::forward_list<slot> constants;
    /// As a fast plan's, but in registers.
    buffer<fast_output> outputs;
    /// As in its fast plan.
    buffer<char> texts;
    usage spared;
};

/// Chooses kernels and registers for a fast plan.
class block_compiler {
public:
    [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] static std::unique_ptr<block_code>
    run(const runnable_plan& program, sink wanted, instruction_set set, bool has_computed_columns) {
        auto code = std::make_unique<block_code>();
        fast_plan plan = optimiser<runnable_plan>::run(program, program.plan.outline.tail(wanted),
                                                       engine_kind::block, has_computed_columns);
        code->set = set;
        code->texts = std::move(plan.texts);
        code->spared = plan.spared;
        block_compiler self(program, plan, set, *code);
        if (set >= usual_instruction_set) {
            self.fuse();
        }
        plan.count_uses();
        for (value_id at = 2; at < plan.operations.size(); ++at) {
            self.translate(at);
        }
        for (const fast_output& output : plan.outputs) {
            const std::uint32_t present = plan.outputs.size() == 1 && output.present == always
                                              ? 0
                                              : self.register_of(output.present);
            code->outputs.push_back({output.type, present, self.register_of(output.value)});
        }
        return code;
    }

private:
    static constexpr std::size_t most_kept_constants = 16;
    static constexpr std::size_t most_read_ahead = 8;

    /// Two arithmetic operations in one pass.
    struct fusion {
        bool fused = false;
        form first = form::add;
        form second = form::add;
    };

    block_compiler(const runnable_plan& program, const fast_plan& plan, instruction_set set,
                   block_code& code)
        : program_(program), all_(plan.operations), set_(set), code_(code),
          registers_(all_.size(), 0), fusions_(all_.size(), {}) {
        code_.registers.push_back({});
    }

    /// Lets each operation absorb an input that only it uses, and that has absorbed none itself.
    void fuse() {
        const auto is_binary = [](const fast_operation& tested) {
            return tested.opcode == opcode::arithmetic && tested.count == 2;
        };
        for (value_id at = 2; at < all_.size(); ++at) {
            fast_operation& outer = all_[at];
            for (std::size_t side = 0; side < 2 && is_binary(outer); ++side) {
                fast_operation& inner = all_[outer.in[side]];
                if (is_binary(inner) && inner.uses == 1 && inner.treatment == treatment::none &&
                    inner.region == outer.region) {
                    fusions_[at] = {true, form_of(inner.ieee, false),
                                    form_of(outer.ieee, side == 1)};
                    outer.in[2] = outer.in[1 - side];
                    outer.in[0] = inner.in[0];
                    outer.in[1] = inner.in[1];
                    outer.count = 3;
                    inner = {};
                }
            }
        }
    }

    /// Registers are reused only for their own type, so leftovers are always valid values of it.
    std::uint32_t new_register(data_type type) {
        buffer<std::uint32_t>& unused = free_[static_cast<std::size_t>(type)];
        if (unused.empty()) {
            code_.registers.push_back({type});
            return static_cast<std::uint32_t>(code_.registers.size() - 1);
        }
        const std::uint32_t reused = unused.back();
        unused.pop_back();
        return reused;
    }

    void release(std::uint32_t index) {
        free_[static_cast<std::size_t>(code_.registers[index].type)].push_back(index);
    }

    /// The first few constants keep a register. The rest are spread out each time that they are
    /// used, so that a long expression's registers still fit in the cache.
    [[DIALEX_DETAIL_COLD]] std::uint32_t register_of(value_id id) {
        const fast_operation& held = all_[id];
        if (held.opcode != opcode::constant || registers_[id] != 0) {
            return registers_[id];
        }
        const slot content = slot_holding(held.type, held.content, code_.texts.data());
        if (kept_constants_ < most_kept_constants) {
            ++kept_constants_;
            code_.registers.push_back({held.type, true, content});
            return registers_[id] = static_cast<std::uint32_t>(code_.registers.size() - 1);
        }
        const std::uint32_t filled = borrowed_.push_back(new_register(held.type));
        code_.instructions.push_back({.run = fill_kernel(held.type),
                                      .out = filled,
                                      .subject = &code_.constants.emplace_front(content)});
        return filled;
    }

    /// A parameter is the same for every block, unless the host's code has to give it.
    static bool is_kept(const fast_operation& tested) noexcept {
        return tested.opcode == opcode::load && tested.request.is_parameter &&
               !tested.request.is_computed;
    }

    /// The first few numbers are read ahead, so that those of a struct can be read together.
    bool is_read_ahead(const fast_operation& tested) noexcept {
        constexpr cell_request plain_number{data_type::number};
        return tested.opcode == opcode::load && tested.request == plain_number &&
               read_ahead_++ < most_read_ahead;
    }

    [[DIALEX_DETAIL_COLD]] void translate(value_id at) {
        const fast_operation& made = all_[at];
        if (made.opcode == opcode::end) {
            close_region();
        }
        if (made.opcode <= opcode::constant || made.opcode == opcode::end) {
            return;
        }
        if (is_kept(made) || is_read_ahead(made)) {
            all_[at].last_use = 0;
            registers_[at] = static_cast<std::uint32_t>(code_.registers.size());
            code_.registers.push_back({made.type});
            code_.reads.push_back({made.id, made.request, registers_[at]});
            return;
        }
        block_instruction written{.guard = made.region == 0 ? 0 : registers_[made.region]};
        for (std::size_t i = 0; i < most_parameters; ++i) {
            written.in[i] = i < made.count ? register_of(made.in[i]) : written.in[0];
        }
        written.out = registers_[at] = new_register(made.type);
        if (made.opcode == opcode::arithmetic) {
            written.run = arithmetic(at);
        } else {
            choose_kernel(made, written);
        }
        code_.instructions.push_back(written);
        if (made.opcode == opcode::arithmetic && made.treatment != treatment::none) {
            written.run = program_.kernels->arithmetic->treatment[set_];
            written.treatment = made.treatment;
            code_.instructions.push_back(written);
        }
        for (; !borrowed_.empty(); borrowed_.pop_back()) {
            release(borrowed_.back());
        }
        for (const value_id input : made.inputs()) {
            if (all_[input].last_use == at && all_[input].opcode != opcode::constant) {
                release(registers_[input]);
                all_[input].last_use = 0;
            }
        }
    }

    void close_region() {
        block_instruction& opening = code_.instructions[open_.back()];
        opening.extent = static_cast<std::uint32_t>(code_.instructions.size() - open_.back() - 1);
        release(opening.out);
        open_.pop_back();
    }

    [[nodiscard]] block_kernel arithmetic(value_id at) const noexcept {
        const fusion& how = fusions_[at];
        const arithmetic_kernels& kernels = *program_.kernels->arithmetic;
        const auto index = [](form of) { return static_cast<std::size_t>(of); };
        if (how.fused) {
            return kernels.fused[index(how.first) * form_count + index(how.second)][set_];
        }
        return (all_[at].count == 2 ? kernels.single[index(form_of(all_[at].ieee, false))]
                                    : kernels.copy)[set_];
    }

    [[DIALEX_DETAIL_COLD]] void choose_kernel(const fast_operation& made,
                                              block_instruction& written) {
        switch (made.opcode) {
        case opcode::load:
            written.extent = static_cast<std::uint32_t>(code_.reads.size());
            code_.reads.push_back({made.id, made.request});
            return;
        case opcode::when:
            written.is_region = true;
            written.inverted = made.inverted;
            open_.push_back(code_.instructions.size());
            return;
        case opcode::call:
        case opcode::host_call: return choose_call(made, written);
        default: break;
        }
        written.low = made.low;
        written.high = made.high;
        written.run = kernel_of(made);
    }

    [[DIALEX_DETAIL_COLD]] void choose_call(const fast_operation& made,
                                            block_instruction& written) {
        const bool host = made.opcode == opcode::host_call;
        written.run = host ? nullptr : program_.kernels->rules[made.id].block[set_];
        written.subject = program_.options;
        if (written.run == nullptr) {
            lane_call& generic = code_.lane_calls.emplace_front();
            generic.program = &program_;
            generic.call = {.kind = host ? step_kind::host_call : step_kind::call,
                            .operand_count = made.count,
                            .id = made.id};
            for (std::size_t i = 0; i < made.count; ++i) {
                const data_type type = all_[made.in[i]].type;
                generic.sizes[i] =
                    static_cast<std::uint8_t>(type == data_type::logical ? 0 : size_of(type));
            }
            written.subject = &generic;
            written.run =
                visit_type(made.type, []<class T>(T) -> block_kernel { return call_on_lanes<T>; });
        }
    }

    [[nodiscard]] block_kernel kernel_of(const fast_operation& made) const {
        switch (made.opcode) {
        case opcode::within: return comparison_kernels<op::none>::kernels[set_];
        case opcode::compare:
            return (made.ieee == op::equal  ? comparison_kernels<op::equal>::kernels
                    : made.ieee == op::less ? comparison_kernels<op::less>::kernels
                                            : comparison_kernels<op::less_equal>::kernels)[set_];
        case opcode::select:
            return made.type == data_type::number
                       ? select_number_kernels[set_]
                       : visit_type(made.type,
                                    []<class T>(T) -> block_kernel { return select_lanes<T>; });
        case opcode::both: return connect_masks<op::logical_and>;
        case opcode::either: return connect_masks<op::logical_or>;
        case opcode::negation: return connect_masks<op::logical_not>;
        default: return give_up_if_reached;
        }
    }

    const runnable_plan& program_;
    const buffer<fast_operation>& all_;
    instruction_set set_;
    block_code& code_;
    buffer<std::uint32_t> registers_;
    buffer<fusion> fusions_;
    std::size_t kept_constants_ = 0;
    std::size_t read_ahead_ = 0;
    /// Registers that hold a constant for the current operation only.
    buffer<std::uint32_t> borrowed_;
    buffer<std::uint32_t> free_[scalar_type_count];
    /// The instruction that starts each open region.
    buffer<std::size_t> open_;
};

} // namespace dialex::detail
