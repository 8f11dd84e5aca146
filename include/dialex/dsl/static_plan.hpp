#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/check/policy.hpp>
#include <dialex/rows/members.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// Runs the checker inside the C++ compiler, and keeps its plan as a constant.
namespace dialex::detail {

/// A plan in arrays of one capacity. With a fault, `texts` holds the sentence that reports it.
template <std::size_t Capacity>
struct frozen_plan {
    plan_outline outline;
    step steps[Capacity]{};
    step_id operands[Capacity]{};
    step_id order[Capacity]{};
    std::uint32_t fields[Capacity]{};
    char texts[Capacity]{};
    std::size_t step_count = 0;
    std::size_t order_size = 0;
    std::size_t field_count = 0;
    std::size_t text_size = 0;
    /// The capacity that everything needs. Nothing was kept if it is more than there is.
    std::size_t needed = 0;
    bool failed = false;

    constexpr frozen_plan(const plan& made, bool with_fault)
        : outline(made.outline), step_count(made.steps.size()), order_size(made.order.size()),
          field_count(made.fields.size()), text_size(made.texts.size()), failed(with_fault) {
        for (const std::size_t size : {step_count, made.operands.size(), text_size}) {
            needed = size > needed ? size : needed;
        }
        if (needed <= Capacity) {
            made.steps.copy_to(steps);
            made.operands.copy_to(operands);
            made.order.copy_to(order);
            made.fields.copy_to(fields);
            made.texts.copy_to(texts);
        }
    }

    [[nodiscard]] constexpr plan_view view() const noexcept {
        return {&outline, {steps, step_count}, operands, {order, order_size}, {texts, text_size}};
    }
};

/// Such as "Advantage unknown_name error at offset 6: there is no field `PRISE`".
constexpr plan describe_fault(std::string_view dialect, const diagnostic& fault, bool has_text) {
    words sentence;
    sentence << dialect << " " << name_of(fault.kind) << " error";
    if (has_text) {
        sentence << " at offset " << std::size_t{fault.where.begin};
    }
    sentence << ": " << fault.message.view();
    plan holder;
    for (const char c : sentence.view()) {
        holder.texts.push_back(c);
    }
    return holder;
}

template <class Source, std::size_t Capacity>
constexpr frozen_plan<Capacity> freeze() {
    using policy = typename Source::policy;
    diagnostic fault;
    const node_array syntax = Source::syntax(fault);
    const plan made = check<policy>(syntax, fields_of<typename Source::row>, Source::options,
                                    Source::table.hosts(), true, fault);
    if (fault.failed) {
        return {describe_fault(policy::language::name, fault,
                               syntax.nodes.empty() || !Source::text.empty()),
                true};
    }
    return {made, false};
}

/// Sizes are only known afterwards, so a plan that outgrows the first guess is made again.
template <class Source, std::size_t Capacity = 256 + 2 * Source::text.size()>
struct static_plan {
    static constexpr frozen_plan<Capacity> attempt = freeze<Source, Capacity>();

    static constexpr const auto& find() noexcept {
        if constexpr (attempt.needed <= Capacity) {
            return attempt;
        } else {
            return static_plan<Source, attempt.needed>::attempt;
        }
    }
};

template <std::size_t Size>
constexpr fixed_string<Size + 1> fixed_copy(const char* chars) noexcept {
    fixed_string<Size + 1> copy;
    for (std::size_t i = 0; i < Size; ++i) {
        copy.chars[i] = chars[i];
    }
    copy.chars[Size] = '\0'; // Only then does clang print it as text.
    return copy;
}

} // namespace dialex::detail

namespace dialex {

/// Stops the build. The compiler prints the template arguments, which are the cause.
template <fixed_string... Cause>
struct invalid_expression {
    static_assert(sizeof...(Cause) == 0, "dialex: this expression does not compile; the cause is "
                                         "the text in invalid_expression<...>");

    // These keep the uses of the program from adding errors of their own.
    constexpr explicit invalid_expression(const auto& /*captures*/) noexcept {}
    constexpr bool operator()(const auto& /*row*/) const noexcept { return true; }
    [[nodiscard]] constexpr bool test(const auto& /*row*/) const noexcept { return true; }
    [[nodiscard]] constexpr double number(const auto& /*row*/) const noexcept { return 0; }
    [[nodiscard]] std::string text(const auto& /*row*/) const { return {}; }
    [[nodiscard]] std::vector<std::size_t> filter(const auto&... /*rows*/) const { return {}; }
    [[nodiscard]] constexpr invalid_expression predicate() const noexcept { return *this; }
    void evaluate(const auto&... /*rows*/) const {}
};

} // namespace dialex
