#pragma once

#include <dialex/check/plan/type_set.hpp>
#include <dialex/rows/sink.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/values/cells/request.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/encoded.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// A plan is an expression with every name, type, conversion, NULL and lazy operand spelt out as
/// statically typed steps. It names no dialect, and every evaluator runs one.
namespace dialex::detail {

using step_id = std::uint32_t;

/// The two logical constants that every plan starts with.
inline constexpr step_id never = 0;
inline constexpr step_id always = 1;

enum class step_kind : std::uint8_t {
    constant,
    /// As `load`, of a C++ value that a typed expression holds.
    argument,
    /// The answer to its `request` of field or parameter `id`.
    load,
    /// Overload `id` of the policy.
    call,
    /// Host function `id`.
    host_call,
    /// The second operand if the first is true, else the third.
    select,
    both,
    either,
    negation,
    /// The steps up to the matching `end`, at position `id` of the order, run only if the operand
    /// is true. A skipped step has no value: it may only reach a `select`, `both` or `either`
    /// whose result does not depend on it.
    when,
    end,
    /// Fails with error kind `id`, and the step's text as the message. Its operands are the texts
    /// that stand for each `blank` in that.
    raise,
    /// Its text and place are those of a `dialex::warning`.
    warning,
};

struct step {
    step_kind kind = step_kind::constant;
    data_type type = data_type::logical;
    /// Whether it reads a `char` that is used as a letter.
    bool reads_letter = false;
    std::uint8_t operand_count = 0;
    std::uint32_t id = 0;
    std::uint32_t first_operand = 0;
    /// A constant, `encoded`. An argument has 1 in `wide_part` if it is known to be finite.
    std::int32_t narrow_part = 0;
    std::int64_t wide_part = 0;
    place where{};

    /// Of a load or an argument.
    [[nodiscard]] constexpr cell_request request() const noexcept {
        return std::bit_cast<cell_request>(narrow_part);
    }

    /// Whether a number is sure to be neither infinite nor NaN.
    [[nodiscard]] constexpr bool is_known_finite() const noexcept {
        return kind == step_kind::argument
                   ? wide_part != 0
                   : kind == step_kind::constant && is_finite(std::bit_cast<double>(wide_part));
    }

    /// `texts` is the plan's.
    template <scalar T>
    [[nodiscard]] constexpr T constant(const char* texts) const noexcept {
        return encoded{wide_part, narrow_part}.as<T>(texts);
    }
};

inline constexpr char blank = '\x01';

/// Runs a `raise` step.
[[noreturn, DIALEX_DETAIL_COLD]] inline void
raise_error(error_kind kind, std::string_view message, std::span<const std::string_view> fillings) {
    std::string whole;
    for (const char c : message) {
        if (c == blank && !fillings.empty()) {
            whole += fillings.front();
            fillings = fillings.subspan(1);
        } else {
            whole += c;
        }
    }
    fail(kind, whole);
}

/// One type that a value may have: the flag that says it does, and the step that then holds it.
struct alternative {
    step_id present = never;
    step_id value = never;
};

/// A value whose type may vary by row. At most one alternative is present; with none it is NULL.
struct alternatives {
    type_set types;
    /// Whether any is present.
    step_id defined = never;
    alternative by_type[scalar_type_count]{};

    [[nodiscard]] constexpr alternative& operator[](data_type type) noexcept {
        return by_type[static_cast<std::size_t>(type)];
    }
    [[nodiscard]] constexpr const alternative& operator[](data_type type) const noexcept {
        return by_type[static_cast<std::size_t>(type)];
    }

    /// A decimal beside a double is only a longer number.
    [[nodiscard]] constexpr data_type type() const noexcept {
        type_set kinds = types;
        kinds.remove(types.has(data_type::number) ? data_type::decimal : type_set());
        return kinds.empty() ? data_type::null : kinds.several() ? data_type::any : *kinds;
    }
};

/// The positions of the order that turn the result into one sink's form, and that form.
struct plan_tail {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    alternatives result;
};

struct plan_outline {
    /// The body is the order up to here.
    std::uint32_t body_end = 0;
    alternatives result;
    plan_tail tails[sink_count]{};
    /// The `raise` step that every use as a filter meets, or `never`.
    step_id filter_refusal = never;
    /// Whether any step must run exactly as written.
    bool has_effects = false;

    [[nodiscard]] constexpr const plan_tail& tail(sink wanted) const noexcept {
        return tails[static_cast<std::size_t>(wanted)];
    }
};

/// A field that the statements leave with a new value.
struct assignment {
    std::uint32_t field = 0;
    alternatives content;
};

struct plan {
    plan_outline outline;
    buffer<step> steps;
    buffer<step_id> operands;
    /// The steps as they run. Constants, arguments and warnings are not among them.
    buffer<step_id> order;
    buffer<char> texts;
    /// The fields used, each once, in order of appearance.
    buffer<std::uint32_t> fields;
    buffer<assignment> assignments;
};

/// The parts of a plan that say how it runs, wherever they are kept.
struct plan_view {
    const plan_outline* outline = nullptr;
    std::span<const step> steps;
    const step_id* operands = nullptr;
    std::span<const step_id> order;
    std::string_view texts;
    /// Whether any field may be computed, whatever the schema said: a column decides that.
    bool has_computed_columns = false;

    [[nodiscard]] constexpr cell_request request_of(const step& load) const noexcept {
        cell_request request = load.request();
        request.is_computed =
            request.is_computed || (has_computed_columns && !request.is_parameter);
        return request;
    }
};

/// Throws the error that every use as a filter would, if there is one.
inline void refuse_as_filter(const plan_outline& outline, std::span<const step> steps,
                             const char* texts) {
    if (outline.filter_refusal != never) {
        const step& refusal = steps[outline.filter_refusal];
        throw error(static_cast<error_kind>(refusal.id),
                    std::string(refusal.constant<std::string_view>(texts)), refusal.where.range());
    }
}

inline std::vector<warning> warnings_among(std::span<const step> steps, const char* texts) {
    std::vector<warning> found;
    for (const step& each : steps) {
        if (each.kind == step_kind::warning) {
            found.push_back(
                {std::string(each.constant<std::string_view>(texts)), each.where.range()});
        }
    }
    return found;
}

} // namespace dialex::detail
