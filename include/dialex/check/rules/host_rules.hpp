#pragma once

#include <dialex/check/rules/packed_list.hpp>
#include <dialex/check/rules/rule.hpp>
#include <dialex/support/single_float.hpp>
#include <dialex/values/cells/readers.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/evaluation/context.hpp>
#include <dialex/values/numbers/decimal_arithmetic.hpp>
#include <dialex/values/numbers/exact_number.hpp>

#include <string_view>

/// The rules that every policy has, because they are about C++ and not about a dialect: see
/// origins.hpp and packed_list.hpp. `Number` is the dialect's kind of number.
namespace dialex::detail::host_rules {

/// A NUL that is written out is a letter like any other. What is no code, such as NIL, is "".
template <class Number>
struct letter {
    constexpr std::string_view operator()(Number code, bool is_literal) const noexcept {
        const double given = as_double(code);
        if (!(absolute(given) < 256)) {
            return {};
        }
        const std::string_view found = letter_of(static_cast<char>(static_cast<int>(given)));
        return is_literal ? std::string_view(found.data(), 1) : found;
    }

private:
    static constexpr double as_double(double number) noexcept { return number; }
    static constexpr double as_double(decimal number) noexcept { return number.to_double(); }
};

struct shortest {
    constexpr double operator()(double widened) const noexcept { return shortest_float(widened); }
};

template <class Number>
struct nearest {
    constexpr double operator()(double number) const noexcept { return nearest_float(number); }
};

/// A float reaches such a dialect in its shortest form.
template <>
struct nearest<decimal> {
    constexpr decimal operator()(decimal number) const {
        const double single = nearest_float(number.to_double());
        return is_float(single) ? to_decimal(shortest_float(single)) : number;
    }
};

struct float_test {
    constexpr bool operator()(double number) const noexcept { return is_float(number); }
};

/// Whether it is whole, within 64 bits, and at least `least` in size.
struct long_test {
    constexpr bool operator()(decimal nearest, decimal least) const noexcept {
        return decimal_magnitude(nearest) >= least && exact_number{nearest}.whole().has_value();
    }
};

constexpr exact_number exact_from(decimal nearest, double excess) noexcept {
    return {nearest, static_cast<int>(to_count(excess) % 10)};
}

template <class Options>
struct digits {
    constexpr std::string_view operator()(basic_context<Options> here, decimal nearest,
                                          double excess) const {
        return here.copy(exact_text(exact_from(nearest, excess)).view());
    }
};

/// False unless both are long.
struct above {
    constexpr bool operator()(decimal a, double a_excess, decimal b,
                              double b_excess) const noexcept {
        return exact_from(a, a_excess) > exact_from(b, b_excess) &&
               decimal_magnitude(a) >= least_long_number &&
               decimal_magnitude(b) >= least_long_number;
    }
};

struct decimal_result {
    constexpr decimal operator()(double number) const {
        if (is_nan(number)) {
            fail(error_kind::illegal_value, "the result is NULL or NIL, which a decimal cannot be");
        }
        return to_decimal(number);
    }
};

template <class Options, class T>
struct pack {
    constexpr raw_view operator()(basic_context<Options> here, raw_view list, T held) const {
        return packed_list(list).append(workspace_of(here), held).bytes();
    }
};

template <class Options>
struct pack_null {
    constexpr raw_view operator()(basic_context<Options> here, raw_view list) const {
        return packed_list(list).append_null(workspace_of(here)).bytes();
    }
};

/// The second argument only says which type is wanted.
template <class T>
struct unpack {
    constexpr T operator()(raw_view list, T /*zero*/) const noexcept {
        return packed_list(list).front<T>();
    }
};

struct packed_test {
    constexpr bool operator()(raw_view list, double type) const noexcept {
        return static_cast<int>(packed_list(list).front_type()) == type;
    }
};

template <fixed_string Name, class... Overloads>
using named = rule<op::none, Name, rule_traits{}, Overloads...>;

template <class Options, class... Types>
using packing = rule_list<named<"(pack)", pack_null<Options>, pack<Options, Types>...>,
                          named<"(unpack)", unpack<Types>...>, named<"(holds)", packed_test>>;

template <class Options, class Number>
using all = joined_rules<
    rule_list<named<"(letter)", letter<Number>>, named<"(shortest float)", shortest>,
              named<"(nearest float)", nearest<Number>>, named<"(is float)", float_test>,
              named<"(is long)", long_test>, named<"(long digits)", digits<Options>>,
              named<"(exactly above)", above>, named<"(decimal result)", decimal_result>>,
    packing<Options, bool, double, decimal, std::string_view, raw_view, calendar_date, timestamp,
            time_of_day>>;

} // namespace dialex::detail::host_rules
