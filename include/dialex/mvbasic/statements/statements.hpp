#pragma once

#include <dialex/check/policy.hpp>
#include <dialex/engine/functions.hpp>
#include <dialex/mvbasic/policy.hpp>
#include <dialex/values/value.hpp>

#include <concepts>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::mvbasic {

/// A name that is not here is unassigned. @names such as "@ID" are bound here too.
using variables = std::map<std::string, value, std::less<>>;

namespace detail {

class statement_runner {
public:
    statement_runner() = default;
    statement_runner(const statement_runner&) = delete;
    statement_runner& operator=(const statement_runner&) = delete;
    virtual ~statement_runner() = default;

    virtual std::string run(variables& bound) const = 0;
    [[nodiscard]] virtual std::vector<warning> warnings() const = 0;
};

/// Defined in mvbasic/statements/compiler.hpp.
template <semantics_policy Policy>
std::shared_ptr<const statement_runner>
compile_statement_text(std::string_view text, const options& settings, const functions& hosted);

} // namespace detail

/// Statements that have been parsed and checked. Immutable, and safe to share between threads.
class statements {
public:
    /// For `compile_statements`.
    explicit statements(std::shared_ptr<const detail::statement_runner> compiled) noexcept
        : code_(std::move(compiled)) {}

    // Moving copies, so that none is ever empty.
    statements(const statements&) = default;
    statements& operator=(const statements&) = default;
    ~statements() = default;

    /// Runs them, stores what they assign, and gives the last one's value as PRINT shows it.
    /// If anything throws, the variables are as they were.
    std::string run(variables& bound) const { return code_->run(bound); }

    /// With every variable unassigned.
    [[nodiscard]] std::string run() const {
        variables none;
        return run(none);
    }

    /// What in the text is probably not meant.
    [[nodiscard]] std::vector<warning> warnings() const { return code_->warnings(); }

private:
    std::shared_ptr<const detail::statement_runner> code_;
};

/// Compiles statements divided by `;` or line breaks.
template <std::derived_from<policy> Policy = policy>
[[nodiscard]] statements compile_statements(std::string_view text, const options& settings = {},
                                            const functions& hosted = {}) {
    return statements(detail::compile_statement_text<Policy>(text, settings, hosted));
}

} // namespace dialex::mvbasic
