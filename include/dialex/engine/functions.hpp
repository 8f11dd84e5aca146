#pragma once

#include <dialex/check/rules/host_call.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/dsl/host_function.hpp>
#include <dialex/dsl/parameter.hpp>
#include <dialex/engine/slots.hpp>
#include <dialex/rows/cell_format.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace dialex {
namespace detail {

/// A host's callable with its type erased.
class erased_function {
public:
    erased_function(std::string spelt, const overload_info& signature)
        : name(std::move(spelt)), info(signature) {}
    erased_function(const erased_function&) = delete;
    erased_function& operator=(const erased_function&) = delete;
    virtual ~erased_function() = default;

    virtual void call(workspace& space, const slot* arguments, void* out) const = 0;

    const std::string name;
    const overload_info info;
};

template <class F>
class stored_function final : public erased_function {
    using signature = host_signature_of<F>;

public:
    stored_function(std::string spelt, F callable, effect what)
        : erased_function(std::move(spelt), signature::describe(what)),
          callable_(std::move(callable)) {}

    void call(workspace& space, const slot* arguments, void* out) const override {
        call_with(space, arguments, out, std::make_index_sequence<signature::arity>{});
    }

private:
    template <std::size_t... I>
    void call_with(workspace& space, [[maybe_unused]] const slot* arguments, void* out,
                   std::index_sequence<I...> /*all*/) const {
        write_slot(out, signature::call(callable_, space,
                                        read_slot<typename signature::template parameter<I>>(
                                            arguments + I)...));
    }
    mutable F callable_;
};

struct erased_parameter {
    std::string name;
    /// Without the name.
    field_description described;
    column_view cell;
};

struct function_list {
    std::vector<std::shared_ptr<const erased_function>> added;
    std::vector<std::string> withheld;
    std::vector<erased_parameter> parameters;
};

} // namespace detail

/// The functions and parameters that a host adds for parsed text, and those that it keeps from its
/// users. Programs share the callables, and call them from whichever threads they run on.
class functions {
public:
    /// Names ignore case. Several signatures may share one; together they hide the dialect's
    /// function of that name. Adding the same signature again replaces it.
    template <host_callable F>
    functions& add(std::string name, F callable, effect what = effect::any) {
        if (list_.added.size() == detail::no_overload) {
            fail(error_kind::limit, "there are too many host functions");
        }
        list_.added.insert(list_.added.begin(), std::make_shared<detail::stored_function<F>>(
                                                    std::move(name), std::move(callable), what));
        return *this;
    }

    template <named_function Named>
    functions& add(Named function) {
        return add(std::string(Named::name), std::move(function.callable), Named::what);
    }

    /// A parameter: a name for a variable, given as `std::cref(variable)`. It is read at each call,
    /// and so must outlive the programs. Adding the same name again replaces it.
    template <detail::cell_reference Reference>
    functions& add(std::string name, Reference variable) {
        return add_parameter(std::move(name), detail::point_at(variable).cell);
    }

    template <named_parameter Named>
    functions& add(Named variable) {
        return add_parameter(std::string(Named::name), variable.cell);
    }

    /// Makes a call of this function an `unknown_name` error.
    functions& withhold(std::string name) {
        list_.withheld.push_back(std::move(name));
        return *this;
    }

    /// For the compiler of texts.
    friend const detail::function_list& list_of(const functions& all) noexcept { return all.list_; }

private:
    template <class T>
    functions& add_parameter(std::string name, const T* cell) {
        using reader = detail::reader_of<T>;
        std::erase_if(list_.parameters, [&](const auto& each) { return each.name == name; });
        list_.parameters.push_back({std::move(name),
                                    reader::described,
                                    {&detail::format_of<reader>, detail::bytes_at(cell)}});
        return *this;
    }

    detail::function_list list_;
};

} // namespace dialex
