#pragma once

#include <dialex/dsl/typed_program.hpp>
#include <dialex/engine/executable.hpp>
#include <dialex/rows/ranges.hpp>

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
                       strategy /*how*/) const override {
        check_filter();
        const auto keep_if_true = [&](std::size_t row) {
            if (result_at<sink::test>(rows, row)) {
                kept.push_back(row);
            }
        };
        for_each_index(0, rows.count, keep_if_true, on_error);
        return 0;
    }

    std::size_t evaluate(const row_source& rows, result_array out, handler_ref on_error,
                         strategy /*how*/) const override {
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
    template <sink Sink>
    [[nodiscard]] result_of<Sink> result_at(const row_source& rows, std::size_t row) const {
        if (rows.columns != nullptr) {
            return typed_.template result<Sink>(column_access{rows.columns, row});
        }
        return typed_.template result<Sink>(
            *static_cast<const row_type*>(static_cast<const void*>(rows.object(row))));
    }

    typed_program<Source> typed_;
};

} // namespace dialex::detail
