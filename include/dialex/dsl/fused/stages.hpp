#pragma once

#include <dialex/dsl/fused/code.hpp>
#include <dialex/dsl/fused/operations.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>

/// Cuts a fast plan into the loops that run it on a block. What is lanewise makes one loop over all
/// lanes, whatever regions it stands in: for numbers and dates that is the whole plan. Anything
/// else runs for the lanes of its region alone.
namespace dialex::detail {

/// Where a loop finds a value that it does not work out itself.
enum class home : std::uint8_t {
    /// No other loop wants it.
    none,
    /// A constant or an argument, or a field that is read from the row.
    leaf,
    /// It is worked out once, before any block.
    fixed,
    /// A field that is copied into lanes before the block's first loop.
    gathered,
    /// The loop that works it out stores it in lanes.
    stored,
};

struct stage {
    /// Positions in the `order`.
    std::size_t begin = 0;
    std::size_t end = 0;
    bool is_wide = true;
    /// Of one that is not wide.
    value_id region = 0;
    bool calls = false;
    /// It is one call, whose `avx512_form` takes arrays.
    bool is_batch = false;
};

/// Which loops can read a leaf where it is. A constant is everywhere.
enum class reach : std::uint8_t { none, narrow_loops, all_loops, everywhere };

template <std::size_t Size>
struct stage_layout {
    /// The operations that the loops run.
    value_id order[Size]{};
    stage stages[Size]{};
    std::size_t stage_count = 0;
    /// By value.
    home homes[Size]{};
    /// By value, one more than the number of the stage that works it out, or 0.
    std::size_t made_in[Size]{};

    /// The last stage runs for every lane, and so can store the `result`.
    constexpr stage_layout(const fused_view& code, const reach* reaches, const bool* batched,
                           value_id result) noexcept {
        for (value_id id = 0; id < Size; ++id) {
            place(code, id, batched[id]);
        }
        if (stage_count == 0 || last().is_batch || (!last().is_wide && last().region != 0)) {
            stages[stage_count++] = {count_, count_};
        }
        for (std::size_t number = 0; number < stage_count; ++number) {
            for (std::size_t at = stages[number].begin; at < stages[number].end; ++at) {
                note_inputs(code.all[order[at]], number, reaches);
            }
            if (!stages[number].is_wide && stages[number].region != 0) {
                homes[stages[number].region] = home::stored;
            }
        }
        note_use(result, stage_count - 1, reaches);
    }

    /// The values whose homes are from `least` to `most`.
    [[nodiscard]] constexpr id_list<Size> housed(home least, home most) const noexcept {
        id_list<Size> found;
        for (value_id id = 0; id < Size; ++id) {
            if (homes[id] >= least && homes[id] <= most) {
                found.add(id);
            }
        }
        return found;
    }

    /// The operations of a stage.
    [[nodiscard]] constexpr id_list<Size> run_by(std::size_t number) const noexcept {
        id_list<Size> found;
        for (std::size_t at = stages[number].begin; at < stages[number].end; ++at) {
            found.add(order[at]);
        }
        return found;
    }

private:
    constexpr stage& last() noexcept { return stages[stage_count - 1]; }

    static constexpr bool needs_no_loop(const fused_view& code, value_id id) noexcept {
        const fast_operation& at = code.all[id];
        return code.is_inert(id) || at.is_fixed ||
               (at.opcode == opcode::load && !at.request.is_computed);
    }

    constexpr void place(const fused_view& code, value_id id, bool is_batch) noexcept {
        const fast_operation& at = code.all[id];
        if (needs_no_loop(code, id)) {
            homes[id] = at.is_fixed && at.opcode > opcode::constant ? home::fixed : home::leaf;
            return;
        }
        const bool goes_on = stage_count != 0 && !last().is_wide && !last().is_batch && !is_batch &&
                             last().region == at.region;
        const bool is_wide = code.is_lanewise(id) && !(goes_on && is_interlude(code, id));
        if (is_wide ? stage_count == 0 || !last().is_wide || lengthens_chain(code, at) : !goes_on) {
            stages[stage_count++] = {count_, count_, is_wide, at.region, false, is_batch};
        }
        homes[id] = is_batch ? home::stored : home::none;
        order[count_] = id;
        last().calls = last().calls || at.opcode == opcode::call;
        last().end = ++count_;
        made_in[id] = stage_count;
    }

    /// Whether a call waits for another in the last loop, and one is heavy. The processor cannot
    /// overlap the passes of a loop that long.
    [[nodiscard]] constexpr bool lengthens_chain(const fused_view& code,
                                                 const fast_operation& user) const noexcept {
        bool found = false;
        for (std::size_t i = 0; user.opcode == opcode::call && i < user.count; ++i) {
            const fast_operation& used = code.all[user.in[i]];
            found =
                found || (made_in[user.in[i]] == stage_count && used.opcode == opcode::call &&
                          (code.overloads[used.id].is_heavy || code.overloads[user.id].is_heavy));
        }
        return found;
    }

    /// Whether too little that is lanewise follows for a loop of its own, before more of the same
    /// region that is not.
    static constexpr bool is_interlude(const fused_view& code, value_id first) noexcept {
        constexpr std::size_t longest = 3;
        std::size_t length = 0;
        for (value_id id = first; id < Size && length <= longest; ++id) {
            if (needs_no_loop(code, id)) {
                continue;
            }
            if (code.all[id].region != code.all[first].region ||
                code.all[id].opcode == opcode::when) {
                return false;
            }
            if (!code.is_lanewise(id)) {
                return true;
            }
            ++length;
        }
        return false;
    }

    constexpr void note_inputs(const fast_operation& user, std::size_t number,
                               const reach* reaches) noexcept {
        for (std::size_t i = 0; i < user.count; ++i) {
            note_use(user.in[i], number, reaches);
        }
        if (stages[number].is_wide && user.region != 0 && minds_guard(user)) {
            note_use(user.region, number, reaches);
        }
    }

    static constexpr bool minds_guard(const fast_operation& tested) noexcept {
        return tested.opcode == opcode::when || tested.opcode == opcode::give_up ||
               tested.treatment == treatment::give_up;
    }

    constexpr void note_use(value_id used, std::size_t number, const reach* reaches) noexcept {
        const bool is_far = reaches[used] == reach::none ||
                            (stages[number].is_batch && reaches[used] != reach::everywhere) ||
                            (stages[number].is_wide && reaches[used] == reach::narrow_loops);
        if (made_in[used] != 0 && made_in[used] != number + 1) {
            homes[used] = home::stored;
        } else if (homes[used] == home::leaf && is_far) {
            homes[used] = home::gathered;
        }
    }

    std::size_t count_ = 0;
};

/// The stages of a constant fast plan that gives one Result, for Rows.
template <class Code, class Rows, class Result>
class fused_stages {
    template <value_id Id>
    static constexpr reach reach_of() noexcept {
        constexpr const fast_operation& at = Code::data.operations[Id];
        if constexpr (at.opcode == opcode::load && !at.request.is_parameter) {
            return Rows::template reach_of<at.id, at.request.type, at.request.aspect>();
        } else {
            return reach::everywhere;
        }
    }

    template <std::size_t... Ids>
    static constexpr auto lay_out(std::index_sequence<Ids...> /*all*/) noexcept {
        const reach reaches[]{reach_of<Ids>()...};
        const bool batched[]{(runs_in_avx512<Code, Ids, typename Rows::access> &&
                              !runs_masked<Code, Ids, typename Rows::access>)...};
        return stage_layout<sizeof...(Ids)>(Code::view, reaches, batched, result);
    }

public:
    static constexpr value_id result = Code::output(type_of<Result>).value;
    static constexpr stage_layout<Code::size.operations> layout =
        lay_out(std::make_index_sequence<Code::size.operations>{});

    static constexpr auto fixed = layout.housed(home::fixed, home::fixed);
    static constexpr auto gathered = layout.housed(home::gathered, home::gathered);
    static constexpr auto in_lanes = layout.housed(home::gathered, home::stored);

    template <std::size_t Stage>
    static constexpr auto run_by = layout.run_by(Stage);
};

} // namespace dialex::detail
