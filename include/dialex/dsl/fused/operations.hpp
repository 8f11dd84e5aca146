#pragma once

#include <dialex/dsl/fused/code.hpp>
#include <dialex/dsl/typed_inputs.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/support/branchless.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

/// The operations of a constant fast plan as expressions, without a branch. A frame has `inputs`,
/// and can `get` any earlier value.
namespace dialex::detail {

template <class Code, class Ids>
struct fused_slots;

/// A variable for each of these values.
template <class Code, std::size_t... Ids>
struct fused_slots<Code, std::index_sequence<Ids...>>
    : typed_slot<Ids, typename Code::template type<Ids>>... {
    template <value_id Id>
    [[nodiscard, DIALEX_DETAIL_INLINE]] auto& at() noexcept {
        return this->typed_slot<Id, typename Code::template type<Id>>::held;
    }
};

/// A constant, an argument or a load.
template <class Code, value_id Id, class Inputs>
[[DIALEX_DETAIL_INLINE]] inline auto fused_leaf([[maybe_unused]] const Inputs& inputs) {
    constexpr const fast_operation& at = Code::data.operations[Id];
    if constexpr (at.opcode == opcode::constant) {
        constexpr auto held = at.content.as<typename Code::template type<Id>>(Code::texts.chars);
        return held;
    } else {
        return inputs.template read<at.id, std::bit_cast<std::int32_t>(at.request)>();
    }
}

/// A loop that is not scalar is a function of its own, which is told not to fuse operations.
template <op Operation, bool FiniteDivisor, bool IsScalar>
[[DIALEX_DETAIL_INLINE]] inline double fused_arithmetic(double a, double b) noexcept {
    const double result = advance<form_of(Operation, false), FiniteDivisor>(a, b);
    // A division by a power of two becomes a product.
    return IsScalar && (Operation == op::multiply || Operation == op::divide) ? rounded(result)
                                                                              : result;
}

template <class Code, value_id Id>
[[DIALEX_DETAIL_INLINE]] inline bool fused_within(double subject) noexcept {
    constexpr double low = Code::data.operations[Id].low;
    constexpr double high = Code::data.operations[Id].high;
    if constexpr (low == high) {
        return subject == low;
    } else if constexpr (low == -infinity) {
        return subject <= high;
    } else if constexpr (high == infinity) {
        return subject >= low;
    } else {
        return both_hold(subject >= low, subject <= high);
    }
}

template <class Code, value_id Id>
using fused_body =
    typename overload_at<typename Code::source::policy, Code::data.operations[Id].id>::type;

/// Whether a call is made in its `fixed_width_form`.
template <class Code, value_id Id, class Access>
concept runs_in_place = Access::reads_members && Code::view.width_in_place(Id) != 0;

/// Whether it is made in its `avx512_form`, where that can be; and if so, whether lane by lane.
template <class Code, value_id Id, class Access>
concept runs_in_avx512 = Code::data.operations[Id].opcode == opcode::call &&
                         !runs_in_place<Code, Id, Access> && requires {
    typename fused_body<Code, Id>::avx512_form;
};

template <class Code, value_id Id, class Access>
concept runs_masked =
    runs_in_avx512<Code, Id, Access> && fused_body<Code, Id>::avx512_form::has_one;

/// The member is read anew, since its load may have been skipped.
template <class Code, value_id Id, class Frame, class... Rest>
[[DIALEX_DETAIL_INLINE]] inline auto call_in_place(Frame& frame, std::string_view /*text*/,
                                                   Rest... rest) {
    using body = fused_body<Code, Id>;
    return body::fixed_width_form::template of<body, Code::view.width_in_place(Id)>(
        fused_leaf<Code, Code::data.operations[Id].in[0]>(frame.inputs).data(), rest...);
}

/// Any operation that has a value, before its treatment. That of a `when` is its condition.
template <class Code, value_id Id, class Frame, std::size_t... I>
[[DIALEX_DETAIL_INLINE]] inline auto fused_value(Frame& frame,
                                                 std::index_sequence<I...> /*inputs*/) {
    constexpr const fast_operation& at = Code::data.operations[Id];
    if constexpr (at.opcode == opcode::load) {
        return fused_leaf<Code, Id>(frame.inputs);
    } else if constexpr (runs_in_place<Code, Id, decltype(frame.inputs.row)>) {
        return call_in_place<Code, Id>(frame, frame.template get<at.in[I]>()...);
    } else if constexpr (Frame::has_avx512 && runs_masked<Code, Id, decltype(frame.inputs.row)>) {
        using body = fused_body<Code, Id>;
        return body::avx512_form::template one<body>(frame.template get<at.in[I]>()...);
    } else if constexpr (at.opcode == opcode::call || at.opcode == opcode::host_call) {
        return frame.inputs.template call<at.opcode == opcode::host_call, at.id>(
            frame.template get<at.in[I]>()...);
    } else if constexpr (at.opcode == opcode::arithmetic && at.count == 2) {
        return fused_arithmetic<at.ieee, Code::data.operations[at.in[1]].is_known_finite(),
                                Frame::is_scalar>(frame.template get<at.in[I]>()...);
    } else if constexpr (at.opcode == opcode::compare) {
        return related<at.ieee>(frame.template get<at.in[I]>()...);
    } else if constexpr (at.opcode == opcode::within) {
        return fused_within<Code, Id>(frame.template get<at.in[0]>());
    } else if constexpr (at.opcode == opcode::select && Frame::is_scalar) {
        return pick_one(frame.template get<at.in[I]>()...);
    } else if constexpr (at.opcode == opcode::select) {
        return pick(frame.template get<at.in[I]>()...);
    } else if constexpr (at.opcode == opcode::both) {
        return both_hold(frame.template get<at.in[I]>()...);
    } else if constexpr (at.opcode == opcode::either) {
        return either_holds(frame.template get<at.in[I]>()...);
    } else if constexpr (at.opcode == opcode::negation || at.inverted) {
        return !frame.template get<at.in[0]>();
    } else {
        return frame.template get<at.in[0]>();
    }
}

/// With the treatment `to_nan`. The treatment `give_up` is the frame's own.
template <class Code, value_id Id, class Frame>
[[DIALEX_DETAIL_INLINE]] inline auto fused_value(Frame& frame) {
    const auto result = fused_value<Code, Id>(frame, typename Code::template inputs<Id>{});
    constexpr const fast_operation& at = Code::data.operations[Id];
    if constexpr (at.opcode == opcode::arithmetic && at.treatment == treatment::to_nan) {
        return Frame::is_scalar ? pick_one(is_finite(result), result, not_a_number)
                                : finite_or_nan(result);
    } else {
        return result;
    }
}

} // namespace dialex::detail
