#pragma once

#include <dialex/check/lowering.hpp>
#include <dialex/check/name_index.hpp>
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

/// The host's functions, as a checker sees them.
struct host_catalogue {
    /// Parallel to `overloads`. Those of one name are chained from the first.
    std::span<const std::string_view> names;
    const overload_info* overloads = nullptr;
    std::span<const std::string_view> withheld;
};

struct check_request {
    const tree* syntax;
    std::span<const field_description> fields;
    rule_table rules;
    host_catalogue hosts;
    /// Whether a type error that the dialect raises only at run time is reported now.
    bool strict;
    diagnostic* fault;
};

/// What the dialects' checkers share: names, calls, their errors, and the walk over the tree.
///
/// A dialect derives from it, and supplies `leaf`, `operation`, `function`, `argument` (a C++
/// value), `finish` (for each sink) and `absent` (advice on functions that it lacks). One with
/// statements adds `assign`.
class checker : public lowering {
public:
    constexpr checker(const check_request& request, std::span<const operator_entry> operators)
        : lowering(request.rules, request.syntax->nodes.size()), request_(request),
          operators_(operators), names_(request.fields.size()),
          used_(request.fields.size(), false) {
        for (const field_description& field : request.fields) {
            names_.add(field.name);
        }
    }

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
            outline.tails[i].result = dialect.finish(static_cast<sink>(i), stack.back());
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

    [[nodiscard, gnu::noinline]] constexpr std::size_t find_field(std::string_view name,
                                                                  name_match how) const {
        return names_.find(name, how);
    }

    [[gnu::cold]] constexpr operand unknown_field(std::string_view name) {
        nearest_name nearest(name);
        for (const field_description& field : request_.fields) {
            nearest.offer(field.name);
        }
        words& message = report(error_kind::unknown_name) << "there is no field " << quoted{name};
        if (!suggest(message, nearest)) {
            list_fields(message, request_.fields);
        }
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
        return {data_type::number, number(value)};
    }

    /// A field's value. A dialect without decimals reads exact numbers as doubles.
    /// A field of type `any` is looked at for the `possible` types.
    [[gnu::noinline]] constexpr operand load(std::size_t index, bool has_decimals,
                                             type_set possible = type_set::all()) {
        const field_description& field = request_.fields[index];
        const auto id = static_cast<std::uint32_t>(index);
        if (!std::exchange(used_[index], true)) {
            plan_.fields.push_back(id);
        }
        const bool any = field.type == data_type::any;
        operand loaded;
        loaded.width = field.traits.width;
        for (data_type type : any ? possible : type_set(field.type)) {
            if (type == data_type::decimal && !has_decimals) {
                type = data_type::number;
            }
            if (!loaded.types.has(type)) {
                const step_id present =
                    any || field.traits.nullable
                        ? add_step({.kind = step_kind::presence, .asked = type, .id = id})
                        : always;
                include(loaded, type, present,
                        add_step({.kind = step_kind::load, .type = type, .id = id}));
                loaded.defined = either(loaded.defined, present);
            }
        }
        if (loaded.types.has(data_type::number) && loaded.types.has(data_type::decimal)) {
            // A decimal can be read as a double too; here it is only the former.
            step_id& as_double = loaded[data_type::number].present;
            as_double = both(as_double, negation(loaded[data_type::decimal].present));
        }
        return loaded;
    }

    /// Calls a function on arguments that have been taken, converting them as the policy allows.
    [[gnu::noinline]] constexpr operand call(const callee& rule, operands arguments) {
        return checked_dispatch(rule, op::none, arguments);
    }

    [[gnu::noinline]] constexpr operand call(op operation, operands arguments) {
        return checked_dispatch(rule(operation), operation, arguments);
    }

    [[gnu::noinline]] constexpr operand call(op operation, const operand& left,
                                             const operand& right) {
        operand pair[]{left, right};
        return call(operation, pair);
    }

    /// The cause of a type error in an operator.
    [[gnu::cold]] constexpr void describe_mismatch(words& message, op operation,
                                                   operands arguments) const {
        describe_operator_mismatch(message, operators_, operation, arguments);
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
            raise(both(checked.defined, negation(checked[type].present)), error_kind::type,
                  wrong_type(type, checked, user).view());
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
            return dialect.argument(
                {argument->type, self.add({.kind = step_kind::argument,
                                           .type = argument->type,
                                           .id = argument->index,
                                           .small = argument->known_finite ? 1 : 0})});
        }
        if (const auto* const call = std::get_if<call_form>(&current.form)) {
            const callee called = self.find_function(*call, arguments.size(), Dialect::absent);
            return self.request_.fault->failed ? operand{}
                                               : dialect.function(called, *call, arguments);
        }
        if constexpr (requires { &Dialect::assign; }) {
            return dialect.assign(std::get<assignment_form>(current.form), arguments);
        }
        return {};
    }

    [[nodiscard]] constexpr bool is_withheld(std::string_view name) const noexcept {
        for (const std::string_view withheld : request_.hosts.withheld) {
            if (equal_ignoring_case(withheld, name)) {
                return true;
            }
        }
        return false;
    }

    /// The host's functions hide the dialect's.
    constexpr callee find_function(const call_form& call, std::size_t count,
                                   std::span<const foreign_habit> absent) {
        const host_catalogue& hosts = request_.hosts;
        callee found;
        for (std::size_t i = 0; i < hosts.names.size() && !found.host; ++i) {
            if (call.host == call_form::by_name ? equal_ignoring_case(hosts.names[i], call.name)
                                                : call.host == static_cast<std::int32_t>(i)) {
                found = {hosts.overloads, static_cast<std::uint16_t>(i), true, hosts.names[i], {}};
            }
        }
        if (!found.host) {
            found = rule(call.name);
        }
        if (found.name.empty() || is_withheld(call.name)) {
            unknown_function(call.name, absent);
        } else if (!takes(found, count)) {
            describe_wrong_count(report(error_kind::arity), found, count);
        }
        return found;
    }

    static constexpr bool takes(const callee& called, std::size_t count) noexcept {
        if (called.traits.special) {
            return count >= called.traits.fewest &&
                   (count <= called.traits.most || called.traits.most == any_count);
        }
        for (const overload_info& candidate : called) {
            if (candidate.arity == count) {
                return true;
            }
        }
        return false;
    }

    [[gnu::cold]] constexpr void unknown_function(std::string_view name,
                                                  std::span<const foreign_habit> absent) {
        if (where_.end != 0) {
            where_.end = where_.begin + static_cast<std::uint32_t>(name.size());
        }
        words& message = report(error_kind::unknown_name);
        if (is_withheld(name)) {
            message << "the function " << quoted{name} << " is not available here";
            return;
        }
        message << "there is no function " << quoted{name};
        for (const foreign_habit& habit : absent) {
            if (equal_ignoring_case(habit.spelling, name)) {
                message << "; " << habit.advice;
                return;
            }
        }
        nearest_name nearest(name);
        for (const std::string_view hosted : request_.hosts.names) {
            nearest.offer(is_withheld(hosted) ? "" : hosted);
        }
        for (const rule_info& known : rules_.all()) {
            nearest.offer(known.is_function() && !is_withheld(known.name) ? known.name : "");
        }
        suggest(message, nearest);
    }

    [[gnu::noinline]] constexpr operand checked_dispatch(const callee& rule, op operation,
                                                         operands arguments) {
        convert_arguments(rule, arguments);
        const dispatched made = dispatch(rule, arguments);
        if (made.matches == 0 || made.mismatch != never) {
            words message;
            if (operation == op::none) {
                describe_call_mismatch(message, rule, arguments);
            } else {
                describe_mismatch(message, operation, arguments);
            }
            if (made.matches == 0) {
                report(error_kind::type) << message.view();
            }
            raise(made.mismatch, error_kind::type, message.view());
        }
        return made.result;
    }

    check_request request_;
    std::span<const operator_entry> operators_;
    name_index names_;
    buffer<bool> used_;
    const node* node_ = nullptr;
};

} // namespace dialex::detail
