#pragma once

#include <dialex/dsl/typed_program.hpp>
#include <dialex/engine/executable.hpp>
#include <dialex/rows/ranges.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace dialex::detail {

/// A typed program behind the interface of a parsed one. Its loops stay inlined.
template <class Source>
class typed_executable final : public executable {
    using row_type = typename Source::row;
    using plan = typed_plan<Source>;

public:
    explicit typed_executable(typed_program<Source> typed) : typed_(std::move(typed)) {
        for (const std::size_t index : typed_.field_indexes()) {
            fields.emplace_back(index, fields_of<row_type>.data()[index]);
        }
        result_type = typed_.result_type();
        output_name = typed_.output_name();
    }

    [[nodiscard]] bool test(const row_source& rows, std::size_t row,
                            strategy /*how*/) const override {
        return result_at<sink::test>(rows, row);
    }
    [[nodiscard]] double number(const row_source& rows, std::size_t row,
                                strategy /*how*/) const override {
        return result_at<sink::number>(rows, row);
    }
    [[nodiscard]] std::string text(const row_source& rows, std::size_t row,
                                   strategy /*how*/) const override {
        return result_at<sink::text>(rows, row);
    }
    [[nodiscard]] value result(const row_source& rows, std::size_t row,
                               strategy /*how*/) const override {
        return result_at<sink::value>(rows, row);
    }

    std::size_t filter(const row_source& rows, std::vector<std::size_t>& kept, handler_ref on_error,
                       strategy how) const override {
        check_filter();
        if constexpr (can_filter) {
            if (suits_blocks(rows, how)) {
                return in_bulk(rows, how, [&](auto all) { return all.filter(kept, on_error); });
            }
        }
        const auto keep_if_true = [&](std::size_t row) {
            if (result_at<sink::test>(rows, row)) {
                kept.push_back(row);
            }
        };
        for_each_index(0, rows.count, keep_if_true, on_error);
        return 0;
    }

    std::size_t evaluate(const row_source& rows, result_array out, handler_ref on_error,
                         strategy how) const override {
        if constexpr (gives_numbers) {
            if (double* numbers = out.numbers(); numbers != nullptr && suits_blocks(rows, how)) {
                return in_bulk(rows, how, [&](auto all) {
                    return all.template evaluate<double>(numbers, on_error);
                });
            }
        }
        out.visit([&]<class T>(T* results) {
            const auto fill = [&](std::size_t row) {
                results[row] = result_at<sink_for<T>>(rows, row);
            };
            auto on_failure = filling_in(results, on_error);
            for_each_index(0, rows.count, fill, on_failure);
        });
        return 0;
    }

    void check_filter() const override {
        refuse_as_filter(plan::data.outline, plan::steps(), plan::texts.chars);
    }

    [[nodiscard]] std::vector<warning> warnings() const override { return typed_.warnings(); }
    [[nodiscard]] std::string to_string() const override { return typed_.to_string(); }

private:
    // Every call is built, whether it is used or not, so only the likely ones get fast code.
    static constexpr data_type type = plan::data.outline.result.type();
    static constexpr bool can_filter = plan::data.outline.filter_refusal == never &&
                                       (type == data_type::logical || type == data_type::any);
    static constexpr bool gives_numbers =
        type == data_type::number || type == data_type::decimal || type == data_type::any;

    static bool suits_blocks(const row_source& rows, strategy how) noexcept {
        return how <= strategy::portable_blocks && !rows.is_indirect;
    }

    template <class Run>
    std::size_t in_bulk(const row_source& rows, strategy how, const Run& run) const {
        const auto run_on = [&](auto source) {
            return run(bulk_of(typed_, source, rows.count, instruction_set_for(how)));
        };
        if (rows.columns != nullptr) {
            return run_on(column_lanes{rows.columns});
        }
        return run_on(struct_lanes<row_type>{
            static_cast<const row_type*>(static_cast<const void*>(rows.first))});
    }

    template <sink Sink>
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] result_of<Sink> result_at(const row_source& rows,
                                                                    std::size_t row) const {
        if (rows.columns != nullptr) {
            return typed_runner<Source, column_access>::template result<Sink>(typed_.captures_,
                                                                              {rows.columns, row});
        }
        constexpr bool is_likely =
            Sink == sink::test ? can_filter : Sink == sink::number && gives_numbers;
        return typed_runner<Source, struct_access<row_type>, is_likely>::template result<Sink>(
            typed_.captures_,
            {*static_cast<const row_type*>(static_cast<const void*>(rows.object(row)))});
    }

    typed_program<Source> typed_;
};

} // namespace dialex::detail
