#pragma once

#include <dialex/dsl/fused/code.hpp>
#include <dialex/dsl/fused/lane_sources.hpp>
#include <dialex/dsl/fused/operations.hpp>
#include <dialex/dsl/fused/stages.hpp>
#include <dialex/rows/lanes.hpp>
#include <dialex/support/platform.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <utility>

namespace dialex::detail {

template <std::size_t Id, class Lane>
struct lane_array {
    /// Where a field's lanes are, for this block.
    const Lane* lent = nullptr;
    alignas(cache_line) Lane own[lanes]{};
};

template <class Code, class Ids>
struct lane_arrays;

template <class Code, std::size_t... Ids>
struct lane_arrays<Code, std::index_sequence<Ids...>>
    : lane_array<Ids, lane_of<typename Code::template type<Ids>>>... {
    template <value_id Id>
    [[nodiscard, DIALEX_DETAIL_INLINE]] auto& at() noexcept {
        return static_cast<lane_array<Id, lane_of<typename Code::template type<Id>>>&>(*this);
    }
};

/// Runs a constant fast plan on blocks of Rows, a fused loop for each stage. A wide one is built
/// for each instruction set.
template <class Code, class Rows, class Result>
class fused_block {
    using source = typename Code::source;
    using stages = fused_stages<Code, Rows, Result>;
    static constexpr const auto& layout = stages::layout;

public:
    fused_block(const typename source::captures& captures, Rows rows, instruction_set set) noexcept
        : captures_(captures), all_(rows), rows_(rows), set_(set) {}

    /// Works out what is fixed, whose text stays in `space`. False if it gave up.
    [[nodiscard]] bool prepare(workspace& space) {
        return succeeds(space, [&] { return fix(ids_in<stages::fixed>{}); });
    }

    /// Runs the block that starts at row `first`. False if it gave up.
    [[nodiscard]] bool run(std::size_t first, workspace& space) {
        rows_ = all_.from(first);
        return succeeds(space, [&] {
            gather(ids_in<stages::gathered>{});
            return run_stages(std::make_index_sequence<layout.stage_count>{});
        });
    }

    [[nodiscard]] const lane_of<Result>* results() const noexcept { return results_; }

private:
    /// The values of one lane, in one stage; or with no stage, those that are fixed.
    template <std::size_t Stage, class Made, bool Masked = false>
    struct frame {
        static constexpr bool has_avx512 = Masked;
        static constexpr bool is_scalar =
            Stage == layout.stage_count || !layout.stages[Stage].is_wide;

        fused_block& block;
        std::size_t lane;
        typed_inputs<source, typename Rows::access> inputs;
        fused_slots<Code, Made> made{};

        template <value_id Id>
        [[nodiscard, DIALEX_DETAIL_INLINE]] typename Code::template type<Id> get() {
            if constexpr (layout.made_in[Id] == Stage + 1) {
                return made.template at<Id>();
            } else if constexpr (layout.homes[Id] == home::leaf) {
                return fused_leaf<Code, Id>(inputs);
            } else if constexpr (layout.homes[Id] == home::fixed) {
                return block.fixed_.template at<Id>();
            } else if constexpr (layout.homes[Id] == home::gathered && Rows::lends_lanes) {
                return from_lane(block.arrays_.template at<Id>().lent[lane]);
            } else {
                return from_lane(block.arrays_.template at<Id>().own[lane]);
            }
        }

        /// Gives a taint.
        template <value_id Id>
        [[DIALEX_DETAIL_INLINE]] mask_word perform() {
            constexpr const fast_operation& at = Code::data.operations[Id];
            if constexpr (at.opcode == opcode::give_up) {
                return word_of(is_in<at.region>());
            } else {
                auto& value = made.template at<Id>() = fused_value<Code, Id>(*this);
                if constexpr (at.opcode == opcode::when) {
                    value = both_hold(is_in<at.region>(), value);
                }
                if constexpr (layout.homes[Id] == home::stored) {
                    block.arrays_.template at<Id>().own[lane] = to_lane(value);
                }
                if constexpr (at.opcode == opcode::arithmetic &&
                              at.treatment == treatment::give_up) {
                    return taint_of(value) & word_of(is_in<at.region>());
                }
                return 0;
            }
        }

        template <value_id Region>
        [[DIALEX_DETAIL_INLINE]] bool is_in() {
            if constexpr (Region == 0 || !layout.stages[Stage].is_wide) {
                return true;
            } else {
                return get<Region>();
            }
        }
    };

    template <class Lane>
    [[DIALEX_DETAIL_INLINE]] static auto from_lane(Lane held) noexcept {
        if constexpr (std::same_as<Lane, mask_word>) {
            return held != 0;
        } else {
            return held;
        }
    }

    template <class Work>
    [[DIALEX_DETAIL_INLINE]] bool succeeds(workspace& space, const Work& work) {
        space_ = &space;
        try {
            return work();
        } catch (const std::exception&) {
            return false;
        }
    }

    template <std::size_t... Ids>
    bool fix(std::index_sequence<Ids...> /*fixed*/) {
        [[maybe_unused]] frame<layout.stage_count, std::index_sequence<>> once{
            *this, 0, {all_[0], captures_, space_}};
        [[maybe_unused]] const bool in_order[]{
            true, (fixed_.template at<Ids>() = fused_value<Code, Ids>(once), true)...};
        return true;
    }

    template <value_id Id>
    [[DIALEX_DETAIL_INLINE]] void borrow() {
        constexpr std::uint32_t field = Code::data.operations[Id].id;
        constexpr cell_request request = Code::data.operations[Id].request;
        auto& array = arrays_.template at<Id>();
        array.lent = rows_.gather(field, request, array.own, space_);
    }

    /// Structs are gone through once.
    template <std::size_t... Ids>
    void gather(std::index_sequence<Ids...> /*gathered*/) {
        if constexpr (Rows::lends_lanes) {
            (borrow<Ids>(), ...);
        } else if constexpr (sizeof...(Ids) != 0) {
            const Rows rows = rows_;
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                const typed_inputs<source, typename Rows::access> inputs{rows[lane], captures_,
                                                                         space_};
                ((arrays_.template at<Ids>().own[lane] = to_lane(fused_leaf<Code, Ids>(inputs))),
                 ...);
            }
        }
    }

    template <std::size_t... Stages>
    [[DIALEX_DETAIL_INLINE]] bool run_stages(std::index_sequence<Stages...> /*all*/) {
        bool sound = true;
        [[maybe_unused]] const bool in_order[]{(sound = sound && run_stage<Stages>())...};
        return sound;
    }

    /// Under clang the stage must have no other call, which AVX-512 might change.
    template <std::size_t... Ids>
    static constexpr bool has_masked_calls(std::index_sequence<Ids...> /*made*/) noexcept {
        const bool masked[]{runs_masked<Code, Ids, typename Rows::access>...};
        const opcode kinds[]{Code::data.operations[Ids].opcode...};
        bool any = false;
        bool all = true;
        for (std::size_t i = 0; i < sizeof...(Ids); ++i) {
            any = any || masked[i];
            all = all && (masked[i] || kinds[i] > opcode::host_call);
        }
        return any && (all || widest_for_rules == instruction_set::avx512);
    }

    template <std::size_t Stage>
    [[DIALEX_DETAIL_INLINE]] bool run_stage() {
        if constexpr (!layout.stages[Stage].is_wide) {
            if constexpr (layout.stages[Stage].is_batch) {
                if (set_ == instruction_set::avx512) {
                    constexpr value_id call = layout.order[layout.stages[Stage].begin];
                    return batch<Stage, call>(typename Code::template inputs<call>{});
                }
            } else if constexpr (has_masked_calls(ids_in<stages::template run_by<Stage>>{})) {
                if (set_ == instruction_set::avx512) {
                    return narrow_avx512<Stage>();
                }
            }
            return narrow_portable<Stage>();
        } else {
            if constexpr (usual_instruction_set != instruction_set::portable) {
                if constexpr (Rows::widest == instruction_set::avx512 &&
                              (widest_for_rules == instruction_set::avx512 ||
                               !layout.stages[Stage].calls)) {
                    if (set_ == instruction_set::avx512) {
                        return wide_avx512<Stage>();
                    }
                }
                if (set_ >= instruction_set::avx2) {
                    return wide_avx2<Stage>();
                }
            }
            return wide_portable<Stage>();
        }
    }

    /// What a stage does in one lane. A narrow one stops where it gives up, so that no call sees a
    /// number that the plan would have refused.
    template <std::size_t Stage, bool Masked = false, std::size_t... Ids>
    [[DIALEX_DETAIL_INLINE]] mask_word run_lane(const Rows& rows, std::size_t lane,
                                                std::index_sequence<Ids...> /*made*/) {
        frame<Stage, std::index_sequence<Ids...>, Masked> here{
            *this, lane, {rows[lane], captures_, space_}};
        constexpr bool is_wide = layout.stages[Stage].is_wide;
        mask_word taint = 0;
        [[maybe_unused]] const mask_word in_order[]{
            0, (taint |= is_wide || is_untainted(taint) ? here.template perform<Ids>() : 0)...};
        if constexpr (Stage + 1 == layout.stage_count) {
            results_[lane] = to_lane(here.template get<stages::result>());
        }
        return taint;
    }

    template <value_id Region>
    [[nodiscard]] std::array<mask_word, mask_words> lanes_in() noexcept {
        std::array<mask_word, mask_words> guard{};
        if constexpr (Region == 0) {
            guard.fill(~mask_word{0});
        } else {
            pack_words(set_, arrays_.template at<Region>().own, guard.data());
        }
        return guard;
    }

    /// A value in every lane: a span, or for one that is the same in all, an array.
    template <std::size_t Stage, value_id Id>
    [[nodiscard]] auto all_lanes() {
        using type = typename Code::template type<Id>;
        if constexpr (layout.homes[Id] == home::gathered && Rows::lends_lanes) {
            return std::span(arrays_.template at<Id>().lent, lanes);
        } else if constexpr (layout.homes[Id] >= home::gathered) {
            return std::span<const type>(arrays_.template at<Id>().own);
        } else {
            frame<Stage, std::index_sequence<>> any{*this, 0, {rows_[0], captures_, space_}};
            std::array<type, lanes> same;
            same.fill(any.template get<Id>());
            return same;
        }
    }

    template <std::size_t Stage, value_id Id, std::size_t... I>
    bool batch(std::index_sequence<I...> /*inputs*/) {
        using body = fused_body<Code, Id>;
        static_assert(!std::same_as<typename Code::template type<Id>, bool>, "it would be a mask");
        body::avx512_form::template run<body, typename Code::template type<Id>>(
            lanes_in<layout.stages[Stage].region>().data(), arrays_.template at<Id>().own,
            all_lanes<Stage, Code::data.operations[Id].in[I]>().data()...);
        return true;
    }

    template <std::size_t Stage, bool Masked>
    [[DIALEX_DETAIL_INLINE]] bool narrow() {
        constexpr value_id region = layout.stages[Stage].region;
        using made = ids_in<stages::template run_by<Stage>>;
        const Rows rows = rows_;
        mask_word taint = 0;
        if constexpr (region == 0) {
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                taint |= run_lane<Stage, Masked>(rows, lane, made{});
            }
        } else {
            const std::array guard = lanes_in<region>();
            for (std::size_t word = 0; word < mask_words; ++word) {
                for (mask_word left = guard[word]; left != 0; left &= left - 1) {
                    const auto bit = static_cast<std::size_t>(std::countr_zero(left));
                    taint |= run_lane<Stage, Masked>(rows, word * 64 + bit, made{});
                }
            }
        }
        return is_untainted(taint);
    }

    template <std::size_t Stage>
    [[DIALEX_DETAIL_NOINLINE]] bool narrow_portable() {
        return narrow<Stage, false>();
    }

    template <std::size_t Stage>
    DIALEX_DETAIL_AVX512 [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_FLATTEN]] bool narrow_avx512() {
        return narrow<Stage, true>();
    }

    template <std::size_t Stage>
    [[DIALEX_DETAIL_INLINE]] bool wide() {
        const Rows rows = rows_;
        mask_word taint = 0;
        DIALEX_DETAIL_LANES_APART
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            taint |= run_lane<Stage>(rows, lane, ids_in<stages::template run_by<Stage>>{});
        }
        return is_untainted(taint);
    }

    template <std::size_t Stage>
    DIALEX_DETAIL_NO_FMA [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_FLATTEN]] bool wide_portable() {
        return wide<Stage>();
    }

    template <std::size_t Stage>
    DIALEX_DETAIL_AVX2 DIALEX_DETAIL_VECTORISED
        [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_FLATTEN]] bool
        wide_avx2() {
        return wide<Stage>();
    }

    template <std::size_t Stage>
    DIALEX_DETAIL_AVX512 DIALEX_DETAIL_VECTORISED
        [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_FLATTEN]] bool
        wide_avx512() {
        return wide<Stage>();
    }

    alignas(cache_line) lane_of<Result> results_[lanes];
    lane_arrays<Code, ids_in<stages::in_lanes>> arrays_;
    fused_slots<Code, ids_in<stages::fixed>> fixed_;
    const typename source::captures& captures_;
    Rows all_;
    /// Those of the block.
    Rows rows_;
    workspace* space_ = nullptr;
    instruction_set set_;
};

} // namespace dialex::detail
