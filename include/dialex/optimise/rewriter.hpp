#pragma once

#include <dialex/check/rules/rule_table.hpp>
#include <dialex/check/rules/shortcut.hpp>
#include <dialex/optimise/simplifier.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/cells/field.hpp>
#include <dialex/values/limits.hpp>

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <string_view>
#include <utility>

namespace dialex::detail {

/// A dialect's options, behind a pointer that a constant expression can cast.
struct any_options {};

template <class Options>
struct held_options : any_options {
    Options held;
};

/// The policy that a plan was checked under.
struct plan_semantics {
    const rule_table* rules = nullptr;
    const any_options* options = nullptr;
    const dialex::limits* limits = nullptr;
    /// Of a typed expression's struct.
    std::span<const field_description> fields{};
};

/// The size of the array of chars that an operation loads its text from, or 0.
constexpr std::size_t array_width(const fast_operation& load,
                                  std::span<const field_description> fields) noexcept {
    const bool is_member = load.opcode == opcode::load && !fields.empty() &&
                           load.request == cell_request{data_type::text};
    return is_member && !fields[load.id].traits.nullable ? fields[load.id].array_width : 0;
}

/// What a shortcut adds operations with. They are dropped unless the result needs them.
///
/// A shortcut answers for the rows that it can. For the others the plain call runs, after the plain
/// calls that stand-ins replaced; so a shortcut restates only the easy part of its rule.
class rewriter : public simplifier {
public:
    constexpr rewriter(std::size_t expected, std::string_view texts, plan_semantics semantics,
                       engine_kind engine)
        : simplifier(expected, texts), semantics_(semantics), engine_(engine) {}

    template <class Options>
    [[nodiscard]] constexpr const Options& options() const noexcept {
        return static_cast<const held_options<Options>*>(semantics_.options)->held;
    }

    [[nodiscard]] constexpr engine_kind engine() const noexcept { return engine_; }

    [[nodiscard]] constexpr bool in_bulk() const noexcept {
        return engine_ == engine_kind::block || engine_ == engine_kind::inlined_block;
    }

    /// Whether what is worked out from this value alone is worked out once, and not for each row.
    [[nodiscard]] constexpr bool is_fixed(value_id id) const noexcept {
        return is_constant(id) || (engine_ == engine_kind::inlined_block && at(id).is_fixed);
    }

    /// Whether one typed row takes a helper's `fixed_width_form` for this text.
    template <fixed_string Name, rule_traits Traits, class Body>
    [[nodiscard]] constexpr bool
    reads_in_place(const rule<op::none, Name, Traits, Body>& /*helper*/,
                   value_id text) const noexcept {
        return engine_ == engine_kind::inlined_row &&
               array_width(at(text), semantics_.fields) - 1 < widest_member_of<Body>;
    }

    /// Whether a text is built for each row, or is part of one that is.
    [[nodiscard]] constexpr bool is_built(value_id text) const noexcept {
        for (std::size_t depth = 0; depth < most_questions; ++depth, text = at(text).in[0]) {
            if (at(text).opcode != opcode::call || at(text).type != data_type::text) {
                break;
            }
            if (semantics_.rules->overloads[at(text).id].lead == lead::context) {
                return true;
            }
        }
        return false;
    }

    /// Calls a helper: a function of the policy with one overload, whose name is in brackets. It
    /// must be a constant expression, and on constants it must not fail.
    template <class Options, fixed_string Name, rule_traits Traits, class Body,
              std::same_as<value_id>... Inputs>
    [[DIALEX_DETAIL_COLD]] constexpr value_id
    call(const rule<op::none, Name, Traits, Body>& /*helper*/, Inputs... inputs) {
        if ((is_constant(inputs) && ...)) {
            return fold<Options, Body>(std::index_sequence_for<Inputs...>{}, inputs...);
        }
        return shared({.opcode = opcode::call,
                       .type = type_of<typename signature_of<Body>::result>,
                       .is_fixed = (at(inputs).is_fixed && ...),
                       .count = sizeof...(Inputs),
                       .id = semantics_.rules->find(Name.view())->first,
                       .in = {inputs...}});
    }

    /// Calls the overload of a rule that takes just the types of `inputs`. There must be one. It is
    /// not folded, and runs even if nothing uses it, if it can fail.
    template <class Key>
    [[DIALEX_DETAIL_COLD]] constexpr value_id
    call_overload(Key name_or_operator, std::initializer_list<value_id> inputs) {
        fast_operation made{.opcode = opcode::call, .is_fixed = true};
        overload_info wanted;
        for (const value_id input : inputs) {
            made.in[made.count++] = input;
            made.is_fixed = made.is_fixed && at(input).is_fixed;
            wanted.parameters[wanted.arity++] = at(input).type;
        }
        const overload_info* const all = semantics_.rules->overloads;
        made.id = semantics_.rules->find(name_or_operator)->first;
        while (!all[made.id].same_parameters(wanted)) {
            made.id = all[made.id].next;
        }
        made.type = all[made.id].result;
        made.can_fail = all[made.id].can_fail;
        return all[made.id].lead == lead::context ? append(made) : shared(made);
    }

    /// The call whose shortcut is being asked, on another first input. It must be unable to fail.
    constexpr value_id same_call_on(value_id first) {
        fast_operation changed = asked_;
        changed.in[0] = first;
        changed.is_fixed = changed.is_fixed && at(first).is_fixed;
        return shared(changed);
    }

    /// A stand-in for a value, if the overload that makes it has one of that kind.
    [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr stand_in
    stand_in_for(value_id id, stand_in_kind wanted) {
        const fast_operation maker = at(id);
        if (maker.opcode != opcode::call || !is_in_force(maker.region) || questions_left_ == 0) {
            return {};
        }
        --questions_left_;
        const stand_in found = ask(maker, wanted);
        if (found) {
            replace(id);
        }
        return found;
    }

    [[nodiscard]] constexpr bool is_choice(value_id id) const noexcept {
        const fast_operation& made = at(id);
        return made.opcode == opcode::select && questions_left_ > 0 && is_in_force(made.region) &&
               is_in_force(at(at(made.in[1]).region).region) &&
               is_in_force(at(at(made.in[2]).region).region);
    }

    /// For a value that `is_choice`: the same choice between what `make` gives for its two inputs,
    /// each in the rows that work it out. The `fact` is the greater of theirs.
    [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr stand_in
    through_choice(value_id id, stand_in (*make)(rewriter&, value_id)) {
        --questions_left_;
        const fast_operation choice = at(id);
        stand_in sides[2];
        for (std::size_t i = 0; i < 2; ++i) {
            const value_id home = at(choice.in[i + 1]).region;
            const bool is_guarded = enter(home) != 0;
            sides[i] = make(*this, choice.in[i + 1]);
            if (is_guarded) {
                close_region();
            }
            if (!sides[i]) {
                return {};
            }
            // A branch that runs may fail, whether it is chosen or not.
            if (is_guarded && sides[i].valid != always) {
                sides[i].valid = either(negation(condition_of(home)), sides[i].valid);
            }
        }
        replace(id);
        stand_in made{both(sides[0].valid, sides[1].valid)};
        for (std::size_t i = 0; i < std::span(made.parts).size(); ++i) {
            made.parts[i] = select(choice.in[0], sides[0].parts[i], sides[1].parts[i]);
        }
        made.fact = sides[0].fact > sides[1].fact ? sides[0].fact : sides[1].fact;
        return made;
    }

    /// Says that the result does without an operation that has run, where it is valid. Those that
    /// it reads come first.
    constexpr void replace(value_id id) {
        const bool in_every_row = same_rows(at(id).region, region());
        for (const replacement& known : replaced_) {
            if (known.plain == id && (known.in_every_row || !in_every_row)) {
                return;
            }
        }
        replaced_.push_back({id, in_every_row});
    }

    /// Accounts for the most text and work that a valid stand-in spares. False if the limits are so
    /// low that the plain call might pass them, and then there must be no stand-in.
    [[nodiscard]] constexpr bool spare(usage most) noexcept {
        const limits& bounds = *semantics_.limits;
        // Half is left for the work that is done.
        if (most.memory > bounds.text_size ||
            made_.spared.memory + most.memory > bounds.memory / 2 ||
            made_.spared.work + most.work > bounds.work / 2) {
            return false;
        }
        made_.spared = {made_.spared.memory + most.memory, made_.spared.work + most.work};
        return true;
    }

protected:
    /// The value of a call by its overload's shortcut, or `no_value`.
    [[DIALEX_DETAIL_NOINLINE]] constexpr value_id by_shortcut(const fast_operation& plain) {
        replaced_.truncate(0);
        questions_left_ = most_questions;
        const stand_in quick = ask(plain, stand_in_kind::result);
        if (!quick) {
            return no_value;
        }
        made_.takes_shortcuts = true;
        value_id result = quick.parts[0];
        if (quick.valid != always && engine_ == engine_kind::inlined_row) {
            // The plan is inlined beside it already.
            open_region(negation(quick.valid));
            append({.opcode = opcode::give_up, .can_fail = true});
            close_region();
        } else if (quick.valid != always) {
            open_region(negation(quick.valid));
            for (replacement& each : replaced_) {
                std::size_t entered = enter(at(each.plain).region);
                each.again = repeat(at(each.plain));
                for (; entered > 0; --entered) {
                    close_region();
                }
            }
            const value_id slow = repeat(plain);
            close_region();
            result = select(quick.valid, result, slow);
        }
        // What was replaced fails here now, in every row in which it would have.
        for (const replacement& each : replaced_) {
            fast_operation& done_without = made_.operations[each.plain];
            done_without.can_fail = done_without.can_fail && !each.in_every_row;
        }
        return result;
    }

    plan_semantics semantics_;
    engine_kind engine_;

private:
    /// Keeps the time and the depth of one shortcut bounded.
    static constexpr std::size_t most_questions = 32;

    struct replacement {
        value_id plain = 0;
        /// Whether the stand-in answers for every row in which it runs.
        bool in_every_row = false;
        /// The same, for the rows that the shortcut leaves.
        value_id again = 0;
    };

    /// Whether two regions have the same conditions.
    [[nodiscard]] constexpr bool same_rows(value_id a, value_id b) const noexcept {
        while (a != b && a != 0 && b != 0 && at(a).in[0] == at(b).in[0] &&
               at(a).inverted == at(b).inverted) {
            a = at(a).region;
            b = at(b).region;
        }
        return a == b;
    }

    constexpr value_id condition_of(value_id guarded) {
        return at(guarded).inverted ? negation(at(guarded).in[0]) : at(guarded).in[0];
    }

    /// Opens regions until this one is in force, and returns how many.
    [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr std::size_t enter(value_id guarded) {
        if (is_in_force(guarded)) {
            return 0;
        }
        const std::size_t outer = enter(at(guarded).region);
        open_region(at(guarded).in[0], at(guarded).inverted);
        return outer + 1;
    }

    constexpr stand_in ask(const fast_operation& call, stand_in_kind wanted) {
        const shortcut declared = semantics_.rules->overloads[call.id].shortcut;
        const std::size_t earlier = replaced_.size();
        const usage spared = made_.spared;
        const fast_operation outer = std::exchange(asked_, call);
        const stand_in found =
            is_none(declared) ? stand_in{} : declared(*this, wanted, call.inputs());
        asked_ = outer;
        if (!found) {
            replaced_.truncate(earlier);
            made_.spared = spared;
        }
        return found;
    }

    constexpr value_id repeat(fast_operation repeated) {
        for (const replacement& each : replaced_) {
            for (std::size_t i = 0; i < repeated.count; ++i) {
                if (repeated.in[i] == each.plain && each.again != 0) {
                    repeated.in[i] = each.again;
                }
            }
        }
        if (repeated.opcode == opcode::call) {
            repeated.can_fail = semantics_.rules->overloads[repeated.id].can_fail;
        }
        repeated.is_fixed = false;
        repeated.is_fallback = true;
        return append(repeated);
    }

    template <class Options, class Body, std::size_t... I, class... Inputs>
    constexpr value_id fold(std::index_sequence<I...> /*all*/, Inputs... inputs) {
        const limits usual;
        workspace space({}, usual);
        return constant(detail::invoke<Body>(
            &space, options<Options>(),
            constant_of<typename signature_of<Body>::template parameter<I>>(inputs)...));
    }

    buffer<replacement> replaced_;
    fast_operation asked_;
    std::size_t questions_left_ = 0;
};

} // namespace dialex::detail
