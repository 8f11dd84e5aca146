#pragma once

#include <dialex/check/conversions.hpp>
#include <dialex/check/field_table.hpp>
#include <dialex/check/function_table.hpp>
#include <dialex/check/origins.hpp>
#include <dialex/check/packed_call.hpp>
#include <dialex/check/plan.hpp>
#include <dialex/check/wording.hpp>
#include <dialex/core/diagnostic.hpp>
#include <dialex/core/float_text.hpp>
#include <dialex/core/schema.hpp>
#include <dialex/syntax/tree.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <variant>

namespace dialex::detail {

struct check_request {
    const tree* syntax;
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
class checker : public conversions {
public:
    constexpr checker(const check_request& request, const dialect_facts& facts)
        : conversions(request.rules, request.syntax->nodes.size()),
          fields_(request.fields, request.hosts.parameters), request_(request), facts_(facts) {}

    /// The plan, which is unusable if a fault was reported.
    template <class Dialect>
    static constexpr plan run(Dialect&& dialect) {
        checker& self = dialect;
        buffer<operand> stack;
        for (const node& current : self.request_.syntax->nodes) {
            self.node_ = &current;
            self.where_ = current.where;
            const std::size_t rest = stack.size() - current.operand_count;
            operand made = visit(dialect, current, {stack.data() + rest, current.operand_count});
            dialect.complete(made);
            if (self.has_failed()) {
                return plan();
            }
            made.code = self.cut();
            stack.truncate(rest);
            stack.push_back(made);
        }
        plan_outline& outline = self.plan_.outline;
        outline.result = self.take(stack.back());
        std::uint32_t position = outline.body_end = self.settle_order();
        for (std::size_t i = 0; i < sink_count; ++i) {
            outline.tails[i].result = finish(dialect, static_cast<sink>(i), stack.back());
            if (self.has_failed()) {
                return plan();
            }
            outline.tails[i].begin = position;
            outline.tails[i].end = position = self.settle_order();
        }
        return std::move(self.plan_);
    }

    /// A last touch to every subexpression.
    constexpr void complete(operand& /*made*/) noexcept {}

protected:
    constexpr words& report(error_kind kind) { return request_.fault->report(kind, where_); }

    [[nodiscard]] constexpr const check_request& request() const noexcept { return request_; }
    [[nodiscard]] constexpr std::size_t node_index() const noexcept {
        return static_cast<std::size_t>(node_ - request_.syntax->nodes.data());
    }

    /// Whether the current node is the only argument of this function.
    [[nodiscard]] constexpr bool is_argument_of(std::string_view function) const noexcept {
        const node* const parent = node_ + 1;
        if (parent == request_.syntax->nodes.end() || parent->operand_count != 1) {
            return false;
        }
        const call_form* const call = std::get_if<call_form>(&parent->form);
        return call != nullptr && equal_ignoring_case(call->name, function);
    }

    /// The number in `fields_` of a name in the text, or npos. It reports one that is ambiguous.
    [[nodiscard, gnu::noinline]] constexpr std::size_t find_field(std::string_view name,
                                                                  name_match how) {
        const std::size_t found = fields_.find(name, how);
        if (found == npos) {
            return found;
        }
        if (fields_.clashes(name, found)) {
            report(error_kind::unknown_name) << quoted{name} << " is both a field and a parameter";
        } else if (const std::string_view other = fields_.rival(name, found); !other.empty()) {
            warn((words() << quoted{name} << " is read as " << quoted{fields_[found].name}
                          << ", but could also be " << quoted{other})
                     .view());
        }
        return found;
    }

    [[gnu::cold]] constexpr operand unknown_field(std::string_view name) {
        fields_.describe_unknown(report(error_kind::unknown_name), name);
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
        operand made(data_type::number, number(value));
        made.origin = literal_origin(*this, digits, value >= 0x1p53);
        return made;
    }

    /// The value of a field or a parameter. One of type `any` is looked at for the `possible`
    /// types.
    [[gnu::noinline]] constexpr operand load(std::size_t index,
                                             type_set possible = type_set::all()) {
        const field_description& field = fields_[index];
        if (field.is_unreadable) {
            report(error_kind::type) << "the member " << quoted{field.name}
                                     << " has a C++ type that cannot be read; give that type a "
                                        "dialex::cell_adapter";
        } else if (field.traits.multivalued && !facts_.has_multivalues) {
            (field.name.empty() ? report(error_kind::type) << "this value"
                                : report(error_kind::type) << quoted{field.name})
                << " is a list, and this dialect has no lists";
        }
        if (fields_.note_use(index)) {
            plan_.fields.push_back(static_cast<std::uint32_t>(index));
        }
        return fields_.load(*this, index, facts_.number, possible);
    }

    /// Calls a function on arguments that have been taken, converting them as the policy allows.
    [[gnu::noinline]] constexpr operand call(const callee& rule, operands arguments) {
        read_letters(*this, rule, arguments);
        if (rule.packs) {
            return checked_packed_call(rule, arguments);
        }
        if (rule.traits.numbers == number_use::spells && !arguments.empty()) {
            prepare_digits(rule, arguments);
        }
        operand made = checked_dispatch(rule, op::none, arguments);
        if (rule.traits.numbers == number_use::picks) {
            made.origin = picked_origin(*this, made, arguments);
        }
        return made;
    }

    [[gnu::noinline]] constexpr operand call(op operation, operands arguments) {
        const callee called = rule(operation);
        read_letters(*this, called, arguments);
        if (is_comparison(operation)) {
            round_to_meet(*this, arguments[0], arguments[1]);
            round_to_meet(*this, arguments[1], arguments[0]);
        }
        operand made = checked_dispatch(called, operation, arguments);
        if (is_comparison(operation)) {
            break_tie(*this, operation, arguments[0], arguments[1], made);
        } else if (operation == op::negate || operation == op::unary_plus) {
            made.origin = signed_origin(*this, operation, arguments[0].origin);
        }
        return made;
    }

    [[gnu::noinline]] constexpr operand call(op operation, const operand& left,
                                             const operand& right) {
        operand pair[]{left, right};
        return call(operation, pair);
    }

    /// The cause of a type error in an operator.
    [[gnu::cold]] constexpr type_message describe_mismatch(op operation, operands arguments) const {
        type_message message(false);
        describe_operator_mismatch(message, facts_.operators, operation, arguments);
        return message;
    }

    [[gnu::cold]] static constexpr words wrong_type(data_type type, const operand& checked,
                                                    std::string_view user) {
        words message;
        type_set others = checked.types;
        others.remove(type);
        describe_types(message << user << " must be " << name_of(type) << ", not ", others);
        return message;
    }

    /// Fails the evaluation where a taken operand is neither NULL nor of this type.
    [[gnu::noinline]] constexpr void raise_unless(data_type type, const operand& checked,
                                                  std::string_view user) {
        if (!checked.types.empty() && checked.types != type) {
            operand others = checked;
            others.types.remove(type);
            type_message message(true);
            message << user << " must be " << name_of(type) << ", not ";
            message.add_type_of(others);
            raise_type_error(both(checked.defined, negation(checked[type].present)), message);
        }
    }

    /// Narrows a taken operand to one type. It is a fault now if it never has that type.
    [[gnu::noinline]] constexpr void require(data_type type, operand& checked,
                                             std::string_view user) {
        if (checked.types.several() && checked.types.has(type)) {
            raise_unless(type, checked, user);
            const alternative kept = checked[type];
            static_cast<alternatives&>(checked) = operand(type, kept.value, kept.present);
        } else if (!checked.types.empty() && checked.types != type) {
            report(error_kind::type) << wrong_type(type, checked, user).view();
        }
    }

    field_table fields_;

private:
    constexpr bool has_failed() {
        if (is_full()) {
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
            return dialect.argument(self.load(self.fields_.parameter(argument->index)));
        }
        if (const auto* const call = std::get_if<call_form>(&current.form)) {
            const callee called = self.find_function(*call, arguments.size(), Dialect::absent);
            return self.request_.fault->failed
                       ? operand{}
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
            return for_host(self, dialect.finish(wanted, result));
        }
        if (wanted != sink::decimal) {
            return dialect.finish(wanted, result);
        }
        if (self.facts_.number == data_type::decimal) {
            return {data_type::decimal, self.converted(for_host(self, result), data_type::decimal)};
        }
        const step_id exact = is_long(self, shorten_float(self, result), least_long_number);
        const operand near =
            self.apply(self.rule("(decimal result)"), dialect.finish(sink::number, result));
        return {data_type::decimal,
                self.select(exact, result.origin.near, near[data_type::decimal].value)};
    }

    /// The host's functions hide the dialect's.
    constexpr callee find_function(const call_form& call, std::size_t count,
                                   std::span<const foreign_habit> absent) {
        callee found = request_.hosts.find(call);
        if (!found.host) {
            found = rule(call.name);
        }
        if (found.name.empty() || request_.hosts.withholds(call.name)) {
            if (where_.end != 0) {
                where_.end = where_.begin + static_cast<std::uint32_t>(call.name.size());
            }
            describe_unknown_function(report(error_kind::unknown_name), call.name, request_.hosts,
                                      rules_, absent);
        } else if (!takes(found, count)) {
            describe_wrong_count(report(error_kind::arity), found, count);
        }
        return found;
    }

    /// Only the first argument is ever spelt.
    constexpr void prepare_digits(const callee& rule, operands arguments) {
        operand& number = shorten_float(*this, arguments[0]);
        for (const overload_info& candidate : rule) {
            if (candidate.spelt != 0 && number.digits == never) {
                const operand digits = long_digits_of(*this, number);
                number.digits =
                    or_else(data_type::text, digits, zero(data_type::text))[data_type::text].value;
            }
        }
    }

    [[gnu::cold]] constexpr void raise_type_error(step_id condition, const type_message& message) {
        if (condition == never) {
            return;
        }
        step_id names[most_parameters]{};
        begin_when(condition);
        for (std::size_t i = 0; i < message.blanks.size(); ++i) {
            for (const data_type type : message.blanks[i]->types) {
                step_id& name = type_names_[static_cast<std::size_t>(type)];
                name = name == never ? text(name_of(type)) : name;
                names[i] = names[i] == never
                               ? name
                               : select((*message.blanks[i])[type].present, name, names[i]);
            }
        }
        raise(always, error_kind::type, message.view(), {names, message.blanks.size()});
        end_when(condition);
    }

    [[gnu::noinline]] constexpr operand checked_dispatch(const callee& rule, op operation,
                                                         operands arguments) {
        convert_arguments(rule, arguments);
        const dispatched made = dispatch(rule, arguments);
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

    [[gnu::noinline]] constexpr operand checked_packed_call(const callee& rule,
                                                            operands arguments) {
        convert_arguments(rule, arguments);
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            if (const type_set wanted = (*rule.begin()).types_at(i); !wanted.several()) {
                require(*wanted, arguments[i],
                        (words() << "argument " << i + 1 << " of " << rule.name).view());
            }
        }
        return packed_call(*this, rule, arguments);
    }

    check_request request_;
    dialect_facts facts_;
    const node* node_ = nullptr;
    step_id type_names_[scalar_type_count]{};
};

} // namespace dialex::detail
