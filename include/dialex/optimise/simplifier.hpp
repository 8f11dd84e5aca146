#pragma once

#include <dialex/optimise/fast_plan.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>
#include <utility>

namespace dialex::detail {

inline constexpr value_id no_value = UINT32_MAX;

/// Appends operations to a fast plan in their simplest form, and each only once.
class simplifier {
public:
    /// The fast plan's texts start with these.
    constexpr explicit simplifier(std::size_t expected, std::string_view texts = {})
        : known_(std::bit_ceil(2 * expected + 32), 0) {
        made_.operations.reserve(expected + 4);
        made_.operations.push_back({.opcode = opcode::constant, .is_fixed = true});
        made_.operations.push_back({.opcode = opcode::constant, .is_fixed = true, .content = {1}});
        keep_text(texts);
    }

    /// Until the next operation is added.
    [[nodiscard]] constexpr const fast_operation& at(value_id id) const noexcept {
        return made_.operations[id];
    }

    [[nodiscard]] constexpr bool is_constant(value_id id) const noexcept {
        return at(id).opcode == opcode::constant;
    }

    /// A text lasts until the next constant is added.
    template <scalar T>
    [[nodiscard]] constexpr T constant_of(value_id id) const noexcept {
        return at(id).content.as<T>(made_.texts.data());
    }

    [[nodiscard]] constexpr const fast_plan& so_far() const noexcept { return made_; }

    /// Whether a region has run in every row that gets here: it is open, and so has no end yet, or
    /// each of its conditions is that of an open one.
    [[nodiscard]] constexpr bool is_in_force(value_id tested) const noexcept {
        for (; at(tested).id != 0; tested = at(tested).region) {
            value_id open = region_;
            while (open != 0 && (at(open).in[0] != at(tested).in[0] ||
                                 at(open).inverted != at(tested).inverted)) {
                open = at(open).region;
            }
            if (open == 0) {
                return false;
            }
        }
        return true;
    }

    /// Whether an operation is sure to have run by now.
    [[nodiscard]] constexpr bool has_run(value_id id) const noexcept {
        return is_in_force(at(id).region);
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id constant(data_type type, encoded content) {
        if (type == data_type::logical) {
            return content.wide_part != 0 ? always : never;
        }
        return shared(
            {.opcode = opcode::constant, .type = type, .is_fixed = true, .content = content});
    }

    template <scalar T>
    constexpr value_id constant(T held) {
        if constexpr (byte_string<T>) {
            return constant(type_of<T>, keep_text(bytes_in(held)));
        } else {
            return constant(type_of<T>, encoded::of(held));
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id negation(value_id a) {
        if (a <= always) {
            return a == never ? always : never;
        }
        return at(a).opcode == opcode::negation
                   ? at(a).in[0]
                   : shared({.opcode = opcode::negation, .count = 1, .in = {a}});
    }

    /// `b` need have a value only where `a` is true.
    constexpr value_id both(value_id a, value_id b) { return connect(opcode::both, a, b); }

    /// `b` need have a value only where `a` is false.
    constexpr value_id either(value_id a, value_id b) { return connect(opcode::either, a, b); }

    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id select(value_id condition, value_id yes,
                                                         value_id no) {
        if (condition <= always || yes == no) {
            return condition == never ? no : yes;
        }
        if (at(yes).type == data_type::logical) {
            const value_id first = both(condition, yes);
            return either(first, both(negation(condition), no));
        }
        if (at(condition).opcode == opcode::negation) {
            return select(at(condition).in[0], no, yes);
        }
        fast_operation choice{
            .opcode = opcode::select, .type = at(yes).type, .count = 3, .in = {condition, yes, no}};
        if (!becomes_nan(yes, no) && !becomes_nan(no, yes)) {
            return shared(choice);
        }
        // One treatment after the choice serves for those of both its inputs.
        choice.treatment = treatment::to_nan;
        return shared({.opcode = opcode::arithmetic,
                       .type = data_type::number,
                       .ieee = op::unary_plus,
                       .treatment = treatment::to_nan,
                       .count = 1,
                       .in = {shared(choice)}});
    }

    /// An IEEE comparison. Against a finite constant it is an interval.
    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id compare(op relation, value_id a, value_id b) {
        if (relation == op::not_equal) {
            return negation(compare(op::equal, a, b));
        }
        if (direction_of(relation) < 0) {
            return compare(relation == op::greater ? op::less : op::less_equal, b, a);
        }

        const bool strict = relation == op::less;
        if (!is_finite_constant(a) && !is_finite_constant(b)) {
            return shared({.opcode = opcode::compare, .ieee = relation, .count = 2, .in = {a, b}});
        }
        const bool bounded_above = is_finite_constant(b);
        const double bound = at(bounded_above ? b : a).number();
        if (relation == op::equal) {
            return within(bounded_above ? a : b, bound, bound);
        }
        return bounded_above ? within(a, -infinity, strict ? -next_above(-bound) : bound)
                             : within(b, strict ? next_above(bound) : bound, infinity);
    }

protected:
    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id append(fast_operation added) {
        added.region = added.opcode <= opcode::constant ? 0 : region_;
        made_.operations.push_back(added);
        return static_cast<value_id>(made_.operations.size() - 1);
    }

    /// An equal operation that is sure to have run already, or else a new one.
    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id shared(const fast_operation& wanted) {
        const std::size_t first = hash(wanted);
        for (std::size_t probe = 0; probe < most_probes; ++probe) {
            value_id& entry = known_[(first + probe) & (known_.size() - 1)];
            if (entry == 0 || same(at(entry), wanted)) {
                return entry = entry >= first_current_ && has_run(entry) ? entry : append(wanted);
            }
        }
        return append(wanted);
    }

    /// What has been read so far may have changed.
    constexpr void forget_values() noexcept {
        first_current_ = static_cast<value_id>(made_.operations.size());
    }

    constexpr void open_region(value_id condition) {
        const bool inverted = at(condition).opcode == opcode::negation;
        open_region(inverted ? at(condition).in[0] : condition, inverted);
    }

    /// A region that has just ended goes on, if its condition is the same.
    constexpr void open_region(value_id tested, bool inverted) {
        auto last = static_cast<value_id>(made_.operations.size() - 1);
        while (last > always && at(last).opcode <= opcode::constant) {
            --last;
        }
        if (const value_id ended = at(last).id; at(last).opcode == opcode::end &&
                                                at(ended).in[0] == tested &&
                                                at(ended).inverted == inverted) {
            made_.operations[last] = {};
            made_.operations[ended].id = 0;
            region_ = ended;
        } else {
            region_ =
                append({.opcode = opcode::when, .inverted = inverted, .count = 1, .in = {tested}});
        }
    }

    constexpr void close_region() {
        const value_id closed = std::exchange(region_, at(region_).region);
        const value_id end = append({.opcode = opcode::end, .id = closed});
        made_.operations[closed].id = end;
    }

    [[nodiscard]] constexpr value_id region() const noexcept { return region_; }

    fast_plan made_;

private:
    /// `text` may be among those that are kept already.
    [[DIALEX_DETAIL_NOINLINE]] constexpr encoded keep_text(std::string_view text) {
        const std::size_t offset = made_.texts.size();
        made_.texts.append(text.data(), text.size());
        return {static_cast<std::int64_t>(offset), static_cast<std::int32_t>(text.size())};
    }

    /// `both` or `either`.
    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id connect(opcode how, value_id a, value_id b) {
        const value_id neutral = how == opcode::both ? always : never;
        if (a <= always || b <= always || a == b) {
            return a == neutral || (b != neutral && b <= always) ? b : a;
        }
        if (how == opcode::both) {
            if (same_subject(a, b)) {
                return overlap(a, b);
            }
            if (at(a).opcode == opcode::both && same_subject(at(a).in[1], b)) {
                const value_id earlier = at(a).in[0];
                return connect(how, earlier, overlap(at(a).in[1], b));
            }
        }
        return shared({.opcode = how, .count = 2, .in = {a, b}});
    }

    static constexpr double next_above(double x) noexcept {
        const auto bits = std::bit_cast<std::int64_t>(x);
        return x == 0 ? std::numeric_limits<double>::denorm_min()
                      : std::bit_cast<double>(bits + (x > 0 ? 1 : -1));
    }

    [[nodiscard]] constexpr bool is_finite_constant(value_id id) const noexcept {
        return is_constant(id) && at(id).is_known_finite();
    }

    /// Whether `a` is treated `to_nan`, and that would do `b` no harm.
    [[nodiscard]] constexpr bool becomes_nan(value_id a, value_id b) const noexcept {
        return at(a).treatment == treatment::to_nan &&
               (at(b).treatment == treatment::to_nan || is_finite_constant(b));
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id within(value_id subject, double low,
                                                         double high) {
        // What would become NaN is outside every interval, so its treatment need not come first.
        if (at(subject).treatment == treatment::to_nan) {
            constexpr double largest = (std::numeric_limits<double>::max)();
            low = low < -largest ? -largest : low;
            high = high > largest ? largest : high;
        }
        return shared(
            {.opcode = opcode::within, .count = 1, .in = {subject}, .low = low, .high = high});
    }

    [[nodiscard]] constexpr bool same_subject(value_id a, value_id b) const noexcept {
        return at(a).opcode == opcode::within && at(b).opcode == opcode::within &&
               at(a).in[0] == at(b).in[0] && has_run(a);
    }

    constexpr value_id overlap(value_id a, value_id b) {
        return within(at(a).in[0], at(a).low > at(b).low ? at(a).low : at(b).low,
                      at(a).high < at(b).high ? at(a).high : at(b).high);
    }

    static constexpr std::size_t hash(const fast_operation& of) noexcept {
        constexpr std::uint64_t odd = 0x9E3779B97F4A7C15U;
        std::uint64_t mixed = std::uint64_t{of.id} << 16 |
                              static_cast<std::uint64_t>(of.ieee) << 8 |
                              static_cast<std::uint64_t>(of.opcode);
        mixed = mixed * odd + std::bit_cast<std::uint32_t>(of.request);
        for (std::size_t i = 0; i < of.count; ++i) {
            mixed = mixed * odd + of.in[i];
        }
        mixed = (mixed ^ mixed >> 32) * odd + static_cast<std::uint64_t>(of.content.wide_part);
        if (of.opcode == opcode::within) {
            mixed = (mixed ^ mixed >> 32) * odd + std::bit_cast<std::uint64_t>(of.low);
            mixed = (mixed ^ mixed >> 32) * odd + std::bit_cast<std::uint64_t>(of.high);
        }
        return static_cast<std::size_t>((mixed ^ mixed >> 32) * odd >> 32);
    }

    static constexpr bool same(const fast_operation& a, const fast_operation& b) noexcept {
        bool alike = a.opcode == b.opcode && a.type == b.type && a.request == b.request &&
                     a.ieee == b.ieee && a.treatment == b.treatment && a.id == b.id &&
                     a.count == b.count && a.content == b.content && a.low == b.low &&
                     a.high == b.high;
        for (std::size_t i = 0; alike && i < a.count; ++i) {
            alike = a.in[i] == b.in[i];
        }
        return alike;
    }

    /// Keeps the time linear. Past it, an operation is only repeated.
    static constexpr std::size_t most_probes = 16;

    /// By hash, with linear probing.
    buffer<value_id> known_;
    value_id region_ = 0;
    /// Operations before it are not shared.
    value_id first_current_ = always;
};

} // namespace dialex::detail
