#pragma once

#include <dialex/dsl/fused/block.hpp>
#include <dialex/dsl/typed_runner.hpp>
#include <dialex/rows/kept_rows.hpp>
#include <dialex/rows/ranges.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/evaluation/chunk_pool.hpp>

#include <concepts>
#include <cstddef>
#include <cstring>
#include <vector>

namespace dialex::detail {

/// Runs a typed expression on `count` rows: by blocks where it can, and else by rows, so that a
/// failure is always the plan's own, at the first row that has one. Each call returns how many rows
/// the blocks settled.
template <class Source, class Rows>
struct typed_bulk {
    const typename Source::captures& captures;
    Rows rows;
    std::size_t count;
    instruction_set set;

    template <class Handler>
    std::size_t filter(std::vector<std::size_t>& kept, Handler& on_error) const {
        const auto keep_block = [&](const mask_word* truths, std::size_t first,
                                    std::size_t skipped) {
            mask_word passed[mask_words];
            pack_words(set, truths, passed);
            for (std::size_t word = 0; word < mask_words; ++word) {
                passed[word] &= ~first_lanes(skipped, word);
            }
            keep_lanes(set, passed, first, count, kept);
        };
        const auto keep_row = [&](std::size_t row, bool passes) {
            if (passes) {
                kept.push_back(row);
            }
        };
        return run<sink::test>(keep_block, keep_row, on_error);
    }

    /// `out` is anything that can be indexed.
    template <result_type T, class Out, class Handler>
    std::size_t evaluate(Out& out, Handler& on_error) const {
        const auto store_block = [&](const auto* results, std::size_t first, std::size_t skipped) {
            if constexpr (std::same_as<T, double>) {
                std::memcpy(&out[first + skipped], results + skipped,
                            (lanes - skipped) * sizeof(T));
            } else {
                for (std::size_t lane = skipped; lane < lanes; ++lane) {
                    out[first + lane] = results[lane] != 0;
                }
            }
        };
        const auto store_row = [&](std::size_t row, T&& result) { out[row] = std::move(result); };
        auto on_failure = filling_in(out, on_error);
        return run<sink_for<T>>(store_block, store_row, on_failure);
    }

private:
    template <sink Sink>
    using code = fused_code<plan_ending<Source, Sink>, engine_kind::inlined_block>;

    /// For the lanes. An expression that needs more runs by rows.
    static constexpr std::size_t most_stack = std::size_t{96} << 10;

    template <sink Sink>
    static constexpr bool has_blocks() noexcept {
        if constexpr (Sink == sink::test || Sink == sink::number) {
            if constexpr (has_fused_code<plan_ending<Source, Sink>, engine_kind::inlined_block>) {
                return sizeof(fused_block<code<Sink>, Rows, result_of<Sink>>) <= most_stack;
            }
        }
        return false;
    }

    /// `on_block` is given the results of a block, its first row, and how many of its lanes were
    /// done before.
    template <sink Sink, class OnBlock, class OnRow, class Handler>
    std::size_t run([[maybe_unused]] const OnBlock& on_block, const OnRow& on_row,
                    Handler& on_error) const {
        const auto by_rows = [&](std::size_t begin, std::size_t end) {
            const auto one_row = [&](std::size_t row) {
                on_row(row, typed_runner<Source, typename Rows::access>::template result<Sink>(
                                captures, rows[row]));
            };
            for_each_index(begin, end, one_row, on_error);
        };
        if constexpr (has_blocks<Sink>()) {
            if (count >= lanes && !rows.hides_computed(typed_plan<Source>::fields)) {
                return by_blocks<Sink>(on_block, by_rows);
            }
        }
        by_rows(0, count);
        return 0;
    }

    /// The last block overlaps the one before it.
    template <sink Sink, class OnBlock, class ByRows>
    [[DIALEX_DETAIL_NOINLINE]] std::size_t by_blocks(const OnBlock& on_block,
                                                     const ByRows& by_rows) const {
        constexpr bool builds = code<Sink>::view.needs_workspace() || Rows::access::may_build_text;
        char fixed_text[builds ? 256 : 1];
        char text[builds ? 4096 : 1];
        workspace fixed(fixed_text, Source::options.limits);
        chunk_pool spare;
        workspace space(text, Source::options.limits, &spare);
        fused_block<code<Sink>, Rows, result_of<Sink>> block(captures, rows, set);
        fixed.inherit(code<Sink>::data.spared);
        const bool prepared = block.prepare(fixed);
        space.local_time = fixed.local_time;
        space.utc_time = fixed.utc_time;
        std::size_t settled = 0;
        for (std::size_t done = 0; done < count; done += lanes) {
            const std::size_t first = count - done < lanes ? count - lanes : done;
            if constexpr (builds) {
                space.clear(text);
                space.inherit(fixed.used());
            }
            if (prepared && block.run(first, space)) {
                on_block(block.results(), first, done - first);
                settled += first + lanes - done;
            } else {
                by_rows(done, first + lanes);
            }
        }
        return settled;
    }
};

} // namespace dialex::detail
