#pragma once

#include <dialex/check/conversions.hpp>
#include <dialex/check/field_table.hpp>
#include <dialex/check/function_table.hpp>
#include <dialex/check/origins.hpp>
#include <dialex/check/packed_call.hpp>
#include <dialex/check/plan/plan.hpp>
#include <dialex/check/wording.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/nodes.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <variant>

namespace dialex::detail {

struct check_request {
    const node_array* syntax;
    std::span<const field_description> fields;
    rule_table rules;
    host_catalogue hosts;
    /// Whether a type error that the dialect raises only at run time is reported now.
    bool strict;
    diagnostic* fault;
};

/// What the shared parts of a checker need to know of its dialect.
struct dialect_facts {
    std::span<const operator_entry> operators;
    data_type number = data_type::number;
    bool has_multivalues = false;
};

/// What the dialects' checkers share: names, calls, their errors, and the walk over the tree.
///
/// A dialect derives from it, and supplies `leaf`, `operation`, `function`, `argument` (a C++
/// value or a parameter), `finish` (for each sink but `decimal`) and `absent` (advice on functions
/// that it lacks). One with statements adds `assign`.
class checker {
public:
    constexpr checker(const check_request& request, const dialect_facts& facts)
        : steps(request.rules, request.syntax->nodes.size()),
          fields(request.fields, request.hosts.parameters), request_(request), facts_(facts) {}

    /// The plan, which is unusable if a fault was reported.
    template <class Dialect>
    static constexpr plan run(Dialect&& dialect) {
        checker& self = dialect;
        for (const doubt& each : self.request_.syntax->doubts) {
            self.steps.where = each.where;
            self.steps.warn(each.message);
        }
        buffer<operand> stack;
        for (const node& current : self.request_.syntax->nodes) {
            self.node_ = &current;
            self.steps.where = current.where;
            const std::size_t rest = stack.size() - current.operand_count;
            operand made = visit(dialect, current, {stack.data() + rest, current.operand_count});
            dialect.complete(made);
            if (self.has_failed()) {
                return plan();
            }
            made.code = self.steps.cut();
            stack.truncate(rest);
            stack.push_back(made);
        }
        plan_outline& outline = self.steps.built().outline;
        outline.result = dialect.static_result(self.steps.take(stack.back()));
        std::uint32_t position = outline.body_end = self.steps.settle_order();
        for (std::size_t i = 0; i < sink_count; ++i) {
            outline.tails[i].result = finish(dialect, static_cast<sink>(i), stack.back());
            if (self.has_failed()) {
                return plan();
            }
            outline.tails[i].begin = position;
            outline.tails[i].end = position = self.steps.settle_order();
        }
        return std::move(self.steps.built());
    }

    /// A last touch to every subexpression.
    constexpr void complete(operand& /*made*/) noexcept {}

    /// The result as a typed program's call gives it.
    static constexpr operand static_result(const operand& result) noexcept { return result; }

    constexpr words& report(error_kind kind) { return request_.fault->report(kind, steps.where); }

    [[nodiscard]] constexpr const check_request& request() const noexcept { return request_; }
    [[nodiscard]] constexpr std::size_t node_index() const noexcept {
        return static_cast<std::size_t>(node_ - request_.syntax->nodes.data());
    }

    /// Whether the current node is the only argument of a function with this mark.
    [[nodiscard]] constexpr bool is_argument_of(std::uint8_t mark) const noexcept {
        const node* const parent = node_ + 1;
        if (parent == request_.syntax->nodes.end() || parent->operand_count != 1) {
            return false;
        }
        const call_form* const call = std::get_if<call_form>(&parent->form);
        return call != nullptr && (steps.rule(call->name).traits.marks & mark) != 0;
    }

    /// The number in `fields` of a name in the text, or npos. It reports one that is ambiguous.
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr std::size_t find_field(std::string_view name,
                                                                           name_match how) {
        const std::size_t found = fields.find(name, how);
        if (found == npos) {
            return found;
        }
        if (fields.clashes(name, found)) {
            report(error_kind::unknown_name) << quoted{name} << " is both a field and a parameter";
        } else if (const std::string_view other = fields.rival(name, found); !other.empty()) {
            steps.warn((words() << quoted{name} << " is read as " << quoted{fields[found].name}
                                << ", but could also be " << quoted{other})
                           .view());
        }
        return found;
    }

    /// The host's functions hide the dialect's.
    constexpr callee find_function(const call_form& call, std::size_t count,
                                   std::span<const foreign_habit> absent) {
        callee found = request_.hosts.find(call);
        if (!found.host) {
            found = steps.rule(call.name);
        }
        if (found.name.empty() || request_.hosts.withholds(call.name)) {
            if (steps.where.end - steps.where.begin > call.name.size()) {
                steps.where.end = steps.where.begin + static_cast<std::uint32_t>(call.name.size());
            }
            describe_unknown_function(report(error_kind::unknown_name), call.name, request_.hosts,
                                      steps.rules(), absent);
        } else if (!takes(found, count)) {
            describe_wrong_count(report(error_kind::arity), found, count);
        }
        return found;
    }

    [[DIALEX_DETAIL_COLD]] constexpr operand unknown_field(std::string_view name) {
        fields.describe_unknown(report(error_kind::unknown_name), name);
        return {};
    }

    /// Reports a literal that does not fit the dialect's numbers.
    constexpr void require_in_range(bool fits) {
        if (!fits) {
            report(error_kind::overflow) << "this number is too large";
        }
    }

    constexpr operand double_literal(std::string_view digits) {
        const double value = parse_double(digits);
        require_in_range(is_finite(value));
        operand made(data_type::number, steps.number(value));
        made.origin = literal_origin(steps, digits, value >= 0x1p53);
        return made;
    }

    /// The value of a field or a parameter. One of type `any` is looked at for the `possible`
    /// types.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand load(std::size_t index,
                                                      type_set possible = type_set::all()) {
        const field_description& field = fields[index];
        if (field.is_unreadable && !is_none(field.traits.unreadable_type)) {
            report(error_kind::type)
                << "the field " << quoted{field.name} << " has the type "
                << std::string_view(field.traits.unreadable_type) << ", which cannot be read";
        } else if (field.is_unreadable) {
            report(error_kind::type) << "the member " << quoted{field.name}
                                     << " has a C++ type that cannot be read; give that type a "
                                        "dialex::cell_adapter";
        } else if (field.traits.multivalued && !facts_.has_multivalues) {
            (field.name.empty() ? report(error_kind::type) << "this value"
                                : report(error_kind::type) << quoted{field.name})
                << " is a list, and this dialect has no lists";
        }
        if (fields.note_use(index)) {
            steps.built().fields.push_back(static_cast<std::uint32_t>(index));
        }
        return fields.load(steps, index, facts_.number, possible);
    }

    /// Calls a function on arguments that have been taken, converting them as the policy allows.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand call(const callee& rule, operands arguments) {
        read_letters(steps, rule, arguments);
        if (rule.packs) {
            return checked_packed_call(rule, arguments);
        }
        if (rule.traits.numbers == number_use::spells && !arguments.empty()) {
            prepare_digits(rule, arguments);
        }
        operand made = checked_dispatch(rule, op::none, arguments);
        if (rule.traits.numbers == number_use::picks) {
            made.origin = picked_origin(steps, made, arguments);
        }
        return made;
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr operand call(op operation, operands arguments) {
        const callee called = steps.rule(operation);
        read_letters(steps, called, arguments);
        if (is_comparison(operation)) {
            round_to_meet(steps, arguments[0], arguments[1]);
            round_to_meet(steps, arguments[1], arguments[0]);
        }
        operand made = checked_dispatch(called, operation, arguments);
        if (is_comparison(operation)) {
            break_tie(steps, operation, arguments[0], arguments[1], made);
        } else if (operation == op::negate || operation == op::unary_plus) {
            made.origin = signed_origin(steps, operation, arguments[0].origin);
        }
        return made;
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr operand call(op operation, const operand& left,
                                                      const operand& right) {
        operand pair[]{left, right};
        return call(operation, pair);
    }

    /// The cause of a type error in an operator.
    [[DIALEX_DETAIL_COLD]] constexpr type_message describe_mismatch(op operation,
                                                                    operands arguments) const {
        type_message message(false);
        describe_operator_mismatch(message, facts_.operators, operation, arguments);
        return message;
    }

    [[DIALEX_DETAIL_COLD]] static constexpr words wrong_type(data_type type, const operand& checked,
                                                             std::string_view user) {
        words message;
        type_set others = checked.types;
        others.remove(type);
        describe_types(message << user << " must be " << name_of(type) << ", not ", others);
        return message;
    }

    /// Fails the evaluation where a taken operand is neither NULL nor of this type.
    [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr void
    raise_unless(data_type type, const operand& checked, std::string_view user) {
        if (!checked.types.empty() && checked.types != type) {
            operand others = checked;
            others.types.remove(type);
            type_message message(true);
            message << user << " must be " << name_of(type) << ", not ";
            message.add_type_of(others);
            raise_type_error(steps.both(checked.defined, steps.negation(checked[type].present)),
                             message);
        }
    }

    /// Narrows a taken operand to one type. It is a fault now if it never has that type.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void require(data_type type, operand& checked,
                                                      std::string_view user) {
        if (checked.types.several() && checked.types.has(type)) {
            raise_unless(type, checked, user);
            const alternative kept = checked[type];
            static_cast<alternatives&>(checked) = operand(type, kept.value, kept.present);
        } else if (!checked.types.empty() && checked.types != type) {
            report(error_kind::type) << wrong_type(type, checked, user).view();
        }
    }

    lowering steps;
    field_table fields;

private:
    constexpr bool has_failed() {
        if (steps.is_full()) {
            report(error_kind::limit)
                << "the expression has too many operators on values whose type varies";
        }
        return request_.fault->failed;
    }

    template <class Dialect>
    static constexpr operand visit(Dialect& dialect, const node& current, operands arguments) {
        checker& self = dialect;
        if (const auto* const leaf = std::get_if<leaf_form>(&current.form)) {
            return dialect.leaf(*leaf);
        }
        if (const auto* const operation = std::get_if<operation_form>(&current.form)) {
            return dialect.operation(*operation, arguments);
        }
        if (const auto* const argument = std::get_if<argument_form>(&current.form)) {
            return dialect.argument(self.load(self.fields.parameter(argument->index)));
        }
        if (const auto* const call = std::get_if<call_form>(&current.form)) {
            const callee called = self.find_function(*call, arguments.size(), Dialect::absent);
            if (self.request_.fault->failed) {
                return {};
            }
            return is_laid_out(called, arguments)
                       ? called.layout.run(self, called, arguments)
                       : dialect.function(called.host ? choose_packing(called, arguments) : called,
                                          *call, arguments);
        }
        if constexpr (requires { &Dialect::assign; }) {
            return dialect.assign(std::get<assignment_form>(current.form), arguments);
        }
        return {};
    }

    template <class Dialect>
    static constexpr operand finish(Dialect& dialect, sink wanted, operand result) {
        checker& self = dialect;
        if (wanted == sink::value) {
            return for_host(self.steps, dialect.finish(wanted, result));
        }
        if (wanted != sink::decimal) {
            return dialect.finish(wanted, result);
        }
        if (self.facts_.number == data_type::decimal) {
            return {data_type::decimal,
                    converted(self.steps, for_host(self.steps, result), data_type::decimal)};
        }
        const step_id exact =
            is_long(self.steps, shorten_float(self.steps, result), least_long_number);
        const operand nearest = self.steps.apply(self.steps.rule("(decimal result)"),
                                                 dialect.finish(sink::number, result));
        return {data_type::decimal,
                self.steps.select(exact, result.origin.nearest, nearest[data_type::decimal].value)};
    }

    /// Only the first argument is ever spelt.
    constexpr void prepare_digits(const callee& rule, operands arguments) {
        operand& number = shorten_float(steps, arguments[0]);
        for (const overload_info& candidate : rule) {
            if (candidate.spelt != 0 && number.digits == never) {
                const operand digits = long_digits_of(steps, number);
                number.digits = steps
                                    .or_else(data_type::text, digits,
                                             steps.zero(data_type::text))[data_type::text]
                                    .value;
            }
        }
    }

    [[DIALEX_DETAIL_COLD]] constexpr void raise_type_error(step_id condition,
                                                           const type_message& message) {
        if (condition == never) {
            return;
        }
        step_id names[most_parameters]{};
        steps.begin_when(condition);
        for (std::size_t i = 0; i < message.blanks.size(); ++i) {
            for (const data_type type : message.blanks[i]->types) {
                step_id& name = type_names_[static_cast<std::size_t>(type)];
                name = name == never ? steps.text(name_of(type)) : name;
                names[i] = names[i] == never
                               ? name
                               : steps.select((*message.blanks[i])[type].present, name, names[i]);
            }
        }
        steps.raise(always, error_kind::type, message.view(), {names, message.blanks.size()});
        steps.end_when(condition);
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr operand checked_dispatch(const callee& rule, op operation,
                                                                  operands arguments) {
        convert_arguments(steps, rule, arguments);
        const lowering::dispatched made = steps.dispatch(rule, arguments);
        if (made.matches == 0 || made.mismatch != never) {
            type_message message(made.matches != 0);
            if (operation == op::none) {
                describe_call_mismatch(message, rule, arguments);
            } else {
                describe_operator_mismatch(message, facts_.operators, operation, arguments);
            }
            if (made.matches == 0) {
                report(error_kind::type) << message.view();
            }
            raise_type_error(made.mismatch, message);
        }
        return made.result;
    }

    [[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr operand
    checked_packed_call(const callee& rule, operands arguments) {
        convert_arguments(steps, rule, arguments);
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            if (const type_set wanted = (*rule.begin()).types_at(i); !wanted.several()) {
                require(*wanted, arguments[i],
                        (words() << "argument " << i + 1 << " of " << rule.name).view());
            }
        }
        return packed_call(steps, rule, arguments);
    }

    check_request request_;
    dialect_facts facts_;
    const node* node_ = nullptr;
    step_id type_names_[scalar_type_count]{};
};

} // namespace dialex::detail
