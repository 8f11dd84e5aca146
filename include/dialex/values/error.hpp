#pragma once

#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace dialex {

enum class error_kind : std::uint8_t {
    syntax,
    unknown_name,
    arity,
    type,
    divide,
    illegal_value,
    overflow,
    limit,
};

/// The enumerator's own spelling, such as "unknown_name".
constexpr std::string_view name_of(error_kind kind) noexcept {
    switch (kind) {
    case error_kind::syntax: return "syntax";
    case error_kind::unknown_name: return "unknown_name";
    case error_kind::arity: return "arity";
    case error_kind::type: return "type";
    case error_kind::divide: return "divide";
    case error_kind::illegal_value: return "illegal_value";
    case error_kind::overflow: return "overflow";
    case error_kind::limit: return "limit";
    }
    return {};
}

/// Bytes [begin, end) of an expression's text.
struct source_range {
    std::size_t begin = 0;
    std::size_t end = 0;

    friend constexpr bool operator==(source_range, source_range) = default;
};

/// Text that does not compile, or an evaluation that fails. `what()` is the cause in plain words.
class error : public std::runtime_error {
public:
    error(error_kind kind, const std::string& message, source_range range = {})
        : std::runtime_error(message), kind_(kind), range_(range) {}

    [[nodiscard]] error_kind kind() const noexcept { return kind_; }

    /// Empty at 0 for an expression written with C++ operators, which has no text.
    [[nodiscard]] source_range range() const noexcept { return range_; }

    /// The index of the failing row, when `filter` or `evaluate` raised the error.
    [[nodiscard]] std::optional<std::size_t> row() const noexcept { return row_; }

    void set_range(source_range range) noexcept { range_ = range; }
    void set_row(std::size_t row) noexcept { row_ = row; }

private:
    error_kind kind_;
    source_range range_;
    std::optional<std::size_t> row_;
};

/// Something in a text that compiles, but is probably not meant.
struct warning {
    std::string message;
    source_range range;
};

/// Fails the evaluation from inside a rule or a host function. The evaluator adds the place.
[[noreturn, DIALEX_DETAIL_COLD, DIALEX_DETAIL_NOINLINE]] inline void
fail(error_kind kind, std::string_view message) {
    throw error(kind, std::string(message));
}

} // namespace dialex
