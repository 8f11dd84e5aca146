#pragma once

#include <dialex/engine/block/runner.hpp>
#include <dialex/engine/executable.hpp>
#include <dialex/engine/interpreter.hpp>
#include <dialex/engine/made_once.hpp>
#include <dialex/engine/row/compiler.hpp>
#include <dialex/engine/text_compiler.hpp>
#include <dialex/rows/kept_rows.hpp>
#include <dialex/rows/ranges.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/evaluation/chunk_pool.hpp>

#include <atomic>
#include <cstddef>
#include <cstring>
#include <exception>
#include <memory>
#include <string>
#include <vector>

namespace dialex::detail {

/// Runs a plan in the fastest way that suits each call. Blocks fall back on rows, and rows on the
/// interpreter, so a failure is always the interpreter's, at the first row that has one.
class parsed_executable final : public executable {
public:
    /// `program` is the plan of `text` over `schema_fields`.
    parsed_executable(std::shared_ptr<const parsed_text> text, runnable_plan program,
                      std::span<const field_description> schema_fields)
        : text_(std::move(text)), program_(std::move(program)) {
        fields.reserve(program_.plan.fields.size());
        for (const std::uint32_t index : program_.plan.fields) {
            fields.emplace_back(index, schema_fields[index]);
        }
        result_type = program_.plan.outline.tail(sink::value).result.type();
        output_name = text_->syntax.output_name;
    }

    [[nodiscard]] bool test(const row_source& rows, std::size_t row, strategy how) const override {
        evaluation call(*this);
        return test(rows, row, how, call);
    }

    [[nodiscard]] double number(const row_source& rows, std::size_t row,
                                strategy how) const override {
        evaluation call(*this);
        return number(rows, row, how, call);
    }

    [[nodiscard]] std::string text(const row_source& rows, std::size_t row,
                                   strategy how) const override {
        evaluation call(*this);
        return result_in<std::string>(run_to_slot(sink::text, rows, row, how, call));
    }

    [[nodiscard]] value result(const row_source& rows, std::size_t row,
                               strategy how) const override {
        evaluation call(*this);
        return result_in<value>(run_to_slot(sink::value, rows, row, how, call));
    }

    std::size_t filter(const row_source& rows, std::vector<std::size_t>& kept, handler_ref on_error,
                       strategy how) const override {
        check_filter();
        const instruction_set set = instruction_set_for(how);
        const auto keep_block = [&](const block_runner& done, std::size_t first,
                                    std::size_t count) {
            mask_word passed[mask_words];
            for (std::size_t word = 0; word < mask_words; ++word) {
                passed[word] =
                    static_cast<const mask_word*>(done.result())[word] & first_lanes(count, word);
            }
            keep_lanes(set, passed, first, rows.count, kept);
        };
        const auto keep_row = [&](std::size_t row, evaluation& call) {
            if (test(rows, row, how, call)) {
                kept.push_back(row);
            }
        };
        return run_all(sink::test, rows, nullptr, how, keep_block, keep_row, on_error);
    }

    std::size_t evaluate(const row_source& rows, result_array out, handler_ref on_error,
                         strategy how) const override {
        auto fill_and_report = [&](const error& fault) {
            on_error(fault);
            out.visit([&]<class T>(T* results) { results[*fault.row()] = failed_result<T>(); });
        };
        const auto store = [out](std::size_t row, const tagged_slot& found) {
            out.visit([&]<class T>(T* results) { results[row] = result_in<T>(found); });
        };
        double* const numbers = out.numbers();
        const auto store_block = [&](const block_runner& done, std::size_t first,
                                     std::size_t count) {
            if (numbers != nullptr) {
                std::memmove(numbers + first, done.result(), count * sizeof(double));
            }
            for (std::size_t lane = 0; numbers == nullptr && lane < count; ++lane) {
                store(first + lane, done.result(lane));
            }
        };
        const auto store_row = [&](std::size_t row, evaluation& call) {
            if (numbers != nullptr) {
                numbers[row] = number(rows, row, how, call);
            } else {
                store(row, run_to_slot(out.wanted, rows, row, how, call));
            }
        };
        return run_all(out.wanted, rows, numbers, how, store_block, store_row,
                       handler_ref::to(fill_and_report));
    }

    void check_filter() const override {
        const plan& checked = program_.plan;
        refuse_as_filter(checked.outline, checked.steps, checked.texts.data());
    }

    [[nodiscard]] std::vector<warning> warnings() const override {
        return warnings_among(program_.plan.steps, program_.plan.texts.data());
    }

    [[nodiscard]] std::string to_string() const override {
        return print_parsed(text_->syntax, *text_->style, text_->source);
    }

    /// The workspace of one call.
    class evaluation {
    public:
        explicit evaluation(const parsed_executable& owner) noexcept
            : space(text_, *owner.program_.limits, &owner.pool_) {}

        /// For the next row or block. The clock's reading stays.
        workspace& afresh() noexcept {
            space.clear(text_);
            return space;
        }

    private:
        char text_[4096];

    public:
        workspace space;
    };

    [[nodiscard]] const runnable_plan& program() const noexcept { return program_; }

private:
    template <class T>
    static T result_in(const tagged_slot& found) {
        if constexpr (std::same_as<T, value>) {
            return found.type == data_type::null ? value() : value_in(&found.content, found.type);
        } else if constexpr (std::same_as<T, std::string>) {
            return T(read_slot<std::string_view>(&found.content));
        } else {
            return read_slot<T>(&found.content);
        }
    }

    /// Code for a huge plan would take more memory than it is worth.
    [[nodiscard]] bool has_fast_code() const noexcept {
        constexpr std::size_t most_steps = 400'000;
        return program_.plan.steps.size() <= most_steps;
    }

    [[nodiscard]] const row_code& row_code_of(sink wanted, const row_source& rows) const {
        const row_kind kind = rows.kind(program_.plan.fields);
        return row_codes_[static_cast<std::size_t>(wanted)][static_cast<std::size_t>(kind)].get(
            [&] { return row_compiler::run(program_, wanted, kind); });
    }

    /// Runs the row code if this call can. The frame is in the workspace.
    [[DIALEX_DETAIL_INLINE]] row_outcome try_row_code(sink wanted, const row_source& rows,
                                                      std::size_t row, strategy how,
                                                      workspace& space, slot*& frame) const {
        if (how == strategy::interpreter || !has_fast_code()) {
            return {0, row_outcome::gave_up};
        }
        const row_code& code = row_code_of(wanted, rows);
        if (!code.needs_workspace && !code.pauses && code.frame_slots <= quick_slots) {
            publish(wanted, code);
        }
        frame = reserve_slots(space, code.frame_slots);
        write_slot<void*>(frame, &space);
        write_slot(frame->bytes + answering_step, never);
        try {
            space.inherit(code.spared);
            const column_access in_columns{rows.columns, row};
            return code.run(rows.columns != nullptr ? bytes_at(&in_columns) : rows.object(row),
                            frame);
        } catch (const std::exception&) {
            const auto failed = read_slot<step_id>(frame->bytes + answering_step);
            if (failed == never) {
                return {0, row_outcome::gave_up};
            }
            place_error(program_.plan.steps[failed].where);
        }
    }

    /// Throws again what has been caught, at this place if it is an `error`.
    [[noreturn, DIALEX_DETAIL_COLD]] static void place_error(place where) {
        try {
            throw;
        } catch (error& fault) {
            fault.set_range(where.range());
            throw;
        }
    }

    void publish(sink wanted, const row_code& code) const noexcept {
        if (wanted == sink::test || wanted == sink::number) {
            std::atomic<const row_instruction*>& entry =
                wanted == sink::test ? quick_test : quick_number;
            if (entry.load(std::memory_order_relaxed) == nullptr) {
                if (wanted == sink::number) {
                    quick_ending.store(code.ending, std::memory_order_relaxed);
                }
                entry.store(code.instructions.data(), std::memory_order_release);
            }
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] tagged_slot interpret(sink wanted, const row_source& rows,
                                                     std::size_t row, evaluation& call) const {
        interpreter running(program_, rows, row, call.afresh());
        const alternatives& form = running.finish(wanted);
        const data_type type = running.type_of(form);
        return {type, type == data_type::null ? slot{} : running[form[type].value]};
    }

    bool test(const row_source& rows, std::size_t row, strategy how, evaluation& call) const {
        slot* frame = nullptr;
        const row_outcome outcome = try_row_code(sink::test, rows, row, how, call.space, frame);
        return outcome.status != row_outcome::gave_up
                   ? outcome.status != 0
                   : read_slot<bool>(interpret(sink::test, rows, row, call).content.bytes);
    }

    double number(const row_source& rows, std::size_t row, strategy how, evaluation& call) const {
        slot* frame = nullptr;
        const row_outcome outcome = try_row_code(sink::number, rows, row, how, call.space, frame);
        return outcome.status != row_outcome::gave_up
                   ? outcome.number
                   : read_slot<double>(interpret(sink::number, rows, row, call).content.bytes);
    }

    tagged_slot run_to_slot(sink wanted, const row_source& rows, std::size_t row, strategy how,
                            evaluation& call) const {
        slot* frame = nullptr;
        if (try_row_code(wanted, rows, row, how, call.space, frame).status ==
            row_outcome::gave_up) {
            return interpret(wanted, rows, row, call);
        }
        const row_code& code = row_code_of(wanted, rows);
        for (const row_code::output& output : code.outputs) {
            if (read_slot<bool>(code.address(output.present, frame))) {
                return {output.type, read_slot<slot>(code.address(output.value, frame))};
            }
        }
        return {};
    }

    [[nodiscard]] std::unique_ptr<block_runner> make_runner(sink wanted, const row_source& rows,
                                                            const double* out, strategy how,
                                                            workspace& space) const {
        // Effects run row after row.
        if (how > strategy::portable_blocks || !has_fast_code() || rows.count == 0 ||
            program_.plan.outline.has_effects) {
            return nullptr;
        }
        const instruction_set set = instruction_set_for(how);
        const bool computed = rows.kind(program_.plan.fields) == row_kind::computed_columns;
        const block_code& code =
            block_codes_[static_cast<std::size_t>(wanted)][static_cast<std::size_t>(
                set)][computed ? 1 : 0]
                .get([&] { return block_compiler::run(program_, wanted, set, computed); });
        return code.registers.size() > block_runner::most_registers
                   ? nullptr
                   : std::make_unique<block_runner>(code, program_, rows, out, space);
    }

    template <class OnBlock, class OnRow>
    std::size_t run_all(sink wanted, const row_source& rows, const double* out, strategy how,
                        OnBlock on_block, OnRow on_row, handler_ref on_error) const {
        evaluation call(*this);
        const std::unique_ptr<block_runner> runner =
            make_runner(wanted, rows, out, how, call.space);
        std::size_t settled = 0;
        for (std::size_t first = 0; first < rows.count; first += lanes) {
            const std::size_t count = rows.count - first < lanes ? rows.count - first : lanes;
            if (runner && runner->run(first, count, call.afresh())) {
                on_block(*runner, first, count);
                settled += count;
            } else {
                const auto one_row = [&](std::size_t row) {
                    call.afresh();
                    on_row(row, call);
                };
                for_each_index(first, first + count, one_row, on_error);
            }
        }
        return settled;
    }

    std::shared_ptr<const parsed_text> text_;
    runnable_plan program_;
    /// By sink, then by `row_kind`.
    made_once<row_code> row_codes_[sink_count][3];
    /// By sink, then by instruction set, then by whether columns are computed.
    made_once<block_code> block_codes_[sink_count][3][2];
    mutable chunk_pool pool_;
};

} // namespace dialex::detail
