#pragma once

#include <dialex/engine/row/assembler.hpp>
#include <dialex/engine/row/finite_comparisons.hpp>
#include <dialex/engine/runnable_plan.hpp>
#include <dialex/optimise/optimiser.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

namespace dialex::detail {

/// Chooses row instructions for a fast plan, keeping running results in the registers.
class row_compiler : row_assembler {
public:
    /// A row of columns is a `column_access`.
    [[DIALEX_DETAIL_NOINLINE]] static std::unique_ptr<row_code> run(const runnable_plan& program,
                                                                    sink wanted, row_kind kind) {
        const bool of_columns = kind != row_kind::objects;
        auto code = std::make_unique<row_code>();
        fast_plan plan =
            optimiser<runnable_plan>::run(program, program.plan.outline.tail(wanted),
                                          engine_kind::row, kind == row_kind::computed_columns);
        use_finite_comparisons(plan);
        code->texts = std::move(plan.texts);
        code->spared = plan.spared;
        code->needs_workspace = of_columns || program.plan.outline.has_effects;
        code->pauses = plan.operations.size() > longest_run;
        row_compiler self(program, plan, wanted, of_columns, *code);
        for (self.now_ = 2; self.now_ < plan.operations.size(); ++self.now_) {
            self.pause_if_due();
            self.translate(self.current());
            self.release_after(self.now_);
        }
        self.finish(plan, wanted);
        self.seal();
        return code;
    }

private:
    /// Operations between returns to the driver.
    static constexpr std::size_t longest_run = 192;
    static constexpr auto replaces = static_cast<std::uint8_t>(link::replace);

    row_compiler(const runnable_plan& program, const fast_plan& plan, sink wanted, bool of_columns,
                 row_code& code)
        : row_assembler(program, plan, of_columns, code),
          number_result_(wanted == sink::number ? plan.outputs[0].value : never) {}

    [[nodiscard]] const fast_operation& current() const noexcept { return all_[now_]; }

    /// The next operation that takes any instruction.
    [[nodiscard]] value_id following() const noexcept {
        value_id next = now_ + 1;
        while (next < all_.size() && (all_[next].opcode <= opcode::constant || is_field(next))) {
            ++next;
        }
        return next;
    }

    /// Not while the flag is the result of an operation to come, whose operands are gone.
    void pause_if_due() {
        if (now_ - last_pause_ >= longest_run && flag_ < now_) {
            last_pause_ = now_;
            save_registers(now_);
            const std::int32_t resume = label() + 1;
            put(leave).micro[0].other = resume;
            forget_registers();
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] void translate(const fast_operation& made) {
        switch (made.opcode) {
        case opcode::load: return read(made);
        case opcode::raise:
        case opcode::call:
        case opcode::host_call: return call(made);
        case opcode::arithmetic: return arithmetic(made);
        case opcode::compare: return compare(made);
        case opcode::within: return within(made);
        case opcode::select: return select(made);
        case opcode::both:
        case opcode::either: return connect(made);
        case opcode::negation: return load_flag(made.in[0], true);
        case opcode::when: return open_region(made);
        case opcode::end: return close_region(all_[made.id]);
        case opcode::give_up: put(leave); return;
        case opcode::answer_for:
            emit_call(aside<answer_for>, {.in = {static_cast<std::int32_t>(made.id)}});
            return;
        default: return;
        }
    }

    void read(const fast_operation& made) {
        if (is_field(now_)) {
            return;
        }
        const cell_request request = made.request;
        code_.needs_workspace =
            code_.needs_workspace ||
            (request.is_computed && (is_byte_string(made.type) || request.is_parameter));
        if (request.is_parameter || of_columns_) {
            emit_call(
                request.is_parameter ? aside<read_parameter> : aside<read_column>,
                {.subject = request.is_parameter ? &program_.parameters[made.id] : nullptr,
                 .out = slot_of(now_),
                 .in = {std::bit_cast<std::int32_t>(request), static_cast<std::int32_t>(made.id)}});
            return;
        }
        if (made.type == data_type::number) {
            push(now_);
        }
        const member_layout member = member_of(now_);
        emit_call(member.handler(request),
                  {.out = slot_of(now_), .in = {static_cast<std::int32_t>(member.offset)}});
    }

    [[DIALEX_DETAIL_NOINLINE]] void call(const fast_operation& made) {
        const bool host = made.opcode == opcode::host_call;
        call_operands given{};
        for (std::size_t i = 0; i < made.count; ++i) {
            given.in[i] = address_of(made.in[i]);
        }
        if (made.opcode == opcode::raise) {
            given.subject = &program_;
            emit_call(aside<raise_step>, given);
            return;
        }
        given.out = slot_of(now_);
        given.subject = host ? program_.hosts[made.id].get() : program_.options;
        code_.needs_workspace = code_.needs_workspace || host ||
                                program_.rules->overloads[made.id].lead == lead::context;
        if (host) {
            emit_call(aside<call_host>, given);
            return;
        }
        save_registers(now_ + 1);
        emit_call(program_.kernels->rules[made.id].row, given);
        forget_registers();
        stack_[0] = made.type == data_type::number ? now_ : nothing;
        flag_ = made.type == data_type::logical ? now_ : nothing;
    }

    /// Brings a number to the top of the stack, for the current operation to take.
    [[DIALEX_DETAIL_NOINLINE]] void load_number(value_id id) {
        if (id == stack_[0]) {
            keep(id);
        } else {
            micro_operands given{};
            const source from = locate(id, given, 0);
            push(id);
            put({micro_kind::load, from}, given);
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] void arithmetic(const fast_operation& made) {
        if (made.count == 1) {
            load_number(made.in[0]);
        } else {
            combine(made);
        }
        stack_[0] = now_;
        if (now_ == number_result_ && following() == all_.size()) {
            code_.ending = made.treatment;
        } else if (made.treatment != treatment::none) {
            put({made.treatment == treatment::give_up ? micro_kind::give_up_unless_finite
                                                      : micro_kind::to_nan},
                {});
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] void combine(const fast_operation& made) {
        const auto rank = [this](value_id id) {
            return id == stack_[0] && !is_field(id)      ? 3
                   : all_[id].opcode == opcode::constant ? 0
                   : is_field(id)                        ? 1
                                                         : 2;
        };
        const bool from_right = rank(made.in[1]) > rank(made.in[0]);
        const value_id first = made.in[from_right ? 1 : 0];
        const value_id second = made.in[from_right ? 0 : 1];
        form how = form_of(made.ieee, from_right);
        const bool begins = is_field(first);
        micro_operands given{};
        if (begins) {
            given.other = static_cast<std::int32_t>(member_of(first).offset);
            push(first);
        } else {
            load_number(first);
        }
        const source from = locate(second, given, 2);
        if (from == source::second) {
            pop(from);
        }
        if (from == source::constant && how == form::subtract) {
            how = form::add;
            given.low = -given.low;
        } else if (from == source::constant && how == form::divide) {
            given.low = contagious(given.low);
        }
        put({begins ? micro_kind::begin : micro_kind::advance, from,
             static_cast<std::uint8_t>(how)},
            given);
    }

    [[DIALEX_DETAIL_NOINLINE]] void compare(const fast_operation& made) {
        const bool from_right = made.in[1] == stack_[0];
        const value_id second = made.in[from_right ? 0 : 1];
        load_number(made.in[from_right ? 1 : 0]);
        micro_operands given{};
        source from = locate(second, given, second == stack_[0] ? 0 : 2);
        if (from == source::constant) {
            // Rare: it is not finite.
            const std::int32_t constant = address_of(second);
            emit_call(select_slot<double>, {.out = discarded_slot, .in = {constant, constant}});
            from = source::frame;
            given.at = discarded_slot;
        }
        pop(from);
        pop();
        given.spill = spill(flag_, now_);
        const int relation =
            made.ieee == op::equal ? 0 : (made.ieee == op::less ? 1 : 2) + (from_right ? 2 : 0);
        put({made.treatment == treatment::to_nan ? micro_kind::compare_finite : micro_kind::compare,
             from, static_cast<std::uint8_t>(relation)},
            given);
        flag_ = now_;
    }

    /// The `both` or `either` that comes next and joins this test, only, to the flag.
    [[nodiscard]] bool joins_flag(value_id next) const noexcept {
        if (next >= all_.size() || current().uses != 1 || flag_ == nothing ||
            all_[flag_].last_use != next) {
            return false;
        }
        const fast_operation& user = all_[next];
        return (user.opcode == opcode::both || user.opcode == opcode::either) &&
               current().last_use == next;
    }

    static std::uint8_t link_of(const fast_operation& connective) noexcept {
        return static_cast<std::uint8_t>(connective.opcode == opcode::both ? link::both
                                                                           : link::either);
    }

    /// A test of a field can be made anywhere, so one that only feeds the flag waits for its user.
    [[nodiscard]] bool is_deferred(value_id id) const noexcept {
        const fast_operation& test = all_[id];
        if (test.opcode != opcode::within || test.uses != 1 || test.last_use == all_.size() ||
            !is_field(test.in[0])) {
            return false;
        }
        const opcode user = all_[test.last_use].opcode;
        return user >= opcode::select && user <= opcode::when;
    }

    [[DIALEX_DETAIL_NOINLINE]] void emit_within(const fast_operation& test, std::uint8_t how) {
        micro_operands given{};
        source from = locate(test.in[0], given, 1);
        if (from == source::constant) {
            load_number(test.in[0]);
            from = source::top;
        }
        pop(from);
        given.low = test.low;
        given.high = test.high;
        given.spill = how == replaces ? spill(flag_, now_) : discarded_slot;
        put({micro_kind::within, from, how}, given);
    }

    void within(const fast_operation& made) {
        if (!is_deferred(now_)) {
            const value_id next = following();
            const bool joins = joins_flag(next);
            emit_within(made, joins ? link_of(all_[next]) : replaces);
            flag_ = joins ? next : now_;
        }
    }

    /// Brings a flag into its register. Inverted, it is the current operation's result.
    [[DIALEX_DETAIL_NOINLINE]] void load_flag(value_id id, bool inverted) {
        if (is_deferred(id)) {
            emit_within(all_[id], replaces);
            flag_ = id;
        }
        if (id != flag_ || inverted) {
            const source from = id == flag_ ? source::top : source::frame;
            const std::int32_t at = id == flag_ ? 0 : slot_of(id);
            put({micro_kind::flag, from}, {.at = at,
                                           .other = inverted ? 1 : 0,
                                           .spill = spill(flag_, id == flag_ ? now_ + 1 : now_)});
        }
        flag_ = inverted ? now_ : id;
    }

    [[DIALEX_DETAIL_NOINLINE]] void connect(const fast_operation& made) {
        if (flag_ == now_) {
            return;
        }
        const bool from_right = made.in[1] == flag_;
        const value_id second = made.in[from_right ? 0 : 1];
        load_flag(made.in[from_right ? 1 : 0], false);
        keep(flag_);
        if (is_deferred(second)) {
            emit_within(all_[second], link_of(made));
        } else {
            put({micro_kind::flag, source::frame, link_of(made)}, {.at = slot_of(second)});
        }
        flag_ = now_;
    }

    [[DIALEX_DETAIL_NOINLINE]] void select(const fast_operation& made) {
        if (made.type == data_type::number) {
            return select_number(made.in[0], made.in[1], made.in[2]);
        }
        load_flag(made.in[0], false);
        const std::int32_t yes = address_of(made.in[1]);
        const std::int32_t no = address_of(made.in[2]);
        emit_call(visit_type(made.type, []<class T>(T) -> row_handler { return select_slot<T>; }),
                  {.out = slot_of(now_), .in = {yes, no}});
    }

    void select_number(value_id condition, value_id yes, value_id no) {
        const auto is_top = [this](value_id id) {
            return id == stack_[0] && all_[id].opcode != opcode::constant && !is_field(id);
        };
        const std::size_t levels = is_top(yes) || is_top(no) ? 2 : 0;
        micro_operands given{};
        micro_operands other{};
        const source yes_from = locate(yes, given, levels);
        const source no_from = locate(no, other, levels);
        given.other = other.at;
        given.high = other.low;
        const micro choice{micro_kind::select, yes_from, static_cast<std::uint8_t>(no_from)};
        if (levels == 0) {
            push(now_);
        } else if (yes_from == source::second || no_from == source::second) {
            pop(source::second);
        }
        stack_[0] = now_;
        put_choice(condition, choice, given);
    }

    /// The condition is read where it lies if a handler can, and else from the flag's register.
    void put_choice(value_id condition, micro choice, const micro_operands& given) {
        const fast_operation& test = all_[condition];
        const bool in_row = is_deferred(condition);
        micro_operands asked{.low = test.low, .high = test.high};
        row_handler handler = handler_of(in_row ? micro{micro_kind::within, source::field}
                                                : micro{micro_kind::flag, source::frame},
                                         choice);
        if (handler == nullptr || condition == flag_) {
            load_flag(condition, false);
            handler = handler_of({micro_kind::flag}, choice);
        } else if (in_row) {
            locate(test.in[0], asked, 0);
        } else {
            asked.at = slot_of(condition);
        }
        row_instruction& made = put(handler);
        made.micro[0] = asked;
        made.micro[1] = given;
    }

    [[DIALEX_DETAIL_NOINLINE]] void open_region(const fast_operation& made) {
        load_flag(made.in[0], false);
        save_registers(now_, false);
        const std::int32_t kept = spill(flag_, now_ + 1);
        skips_.push_back(label());
        const row_handler direct = made.inverted ? skip_if<true, false> : skip_if<false, false>;
        const row_handler through_driver =
            made.inverted ? skip_if<true, true> : skip_if<false, true>;
        put(code_.pauses ? through_driver : direct).micro[0].spill = kept;
    }

    /// Where a lazy AND or OR follows, the flag is its result whichever way the code came.
    [[DIALEX_DETAIL_NOINLINE]] void close_region(const fast_operation& opening) {
        const value_id next = following();
        const bool decided =
            !code_.pauses && next < all_.size() && flag_ != nothing &&
            all_[next].opcode == (opening.inverted ? opcode::either : opcode::both) &&
            all_[next].in[0] == opening.in[0] && all_[next].in[1] == flag_;
        if (decided && all_[flag_].last_use == next) {
            flag_ = nothing;
        }
        save_registers(now_);
        forget_registers();
        flag_ = decided ? next : nothing;
        const std::int32_t start = skips_.back();
        skips_.pop_back();
        micro_operands& skip = code_.instructions[static_cast<std::size_t>(start)].micro[0];
        skip.other = label();
        skip.at = skip.other - start;
    }

    [[DIALEX_DETAIL_NOINLINE]] void finish(const fast_plan& plan, sink wanted) {
        const value_id result = plan.outputs.empty() ? never : plan.outputs[0].value;
        if (wanted == sink::number) {
            if (result != stack_[0]) {
                load_number(result);
            }
        } else if (wanted == sink::test && result <= always) {
            put({micro_kind::load, source::constant}, {});
            put({micro_kind::within},
                {.spill = discarded_slot, .low = result == always ? 0.0 : 1.0});
        } else if (wanted == sink::test) {
            load_flag(result, false);
        } else {
            for (const fast_output& output : plan.outputs) {
                const std::int32_t present = address_of(output.present);
                code_.outputs.push_back({output.type, present, address_of(output.value)});
            }
        }
    }

    /// The result, where that is wanted as a number.
    value_id number_result_;
    value_id last_pause_ = 0;
    /// The skip instruction of each open region.
    buffer<std::int32_t> skips_;
};

} // namespace dialex::detail
