#pragma once

#include <dialex/mvbasic/host.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/evaluation/context.hpp>
#include <dialex/values/evaluation/environment.hpp>
#include <dialex/values/limits.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dialex::mvbasic {

enum class emulation : std::uint8_t {
    cache,
    d3,
    in2,
    information,
    jbase,
    mvbase,
    pick,
    piopen,
    power95,
    prime,
    r83,
    reality,
    udpick,
    ultimate,
    unidata,
    universe,
};

/// The `$OPTIONS` flags.
enum class flag : std::uint8_t {
    vec_math,
    full_logical_evaluation,
    in2_substr,
    real_substr,
    pick_convert,
    no_case,
};

/// A set of flags: `{flag::vec_math, flag::no_case}`.
struct flags {
    std::uint32_t bits = 0;

    template <std::same_as<flag>... Flags>
    constexpr flags(Flags... members) noexcept
        : bits(((1U << static_cast<unsigned>(members)) | ... | 0U)) {}

    [[nodiscard]] constexpr bool contains(flag member) const noexcept {
        return (bits & flags(member).bits) != 0;
    }
};

namespace detail {
using namespace dialex::detail;

struct emulation_entry {
    std::string_view name;
    flags defaults;
};

/// In the order of `emulation`.
inline constexpr std::array<emulation_entry, 16> emulations{{
    {"CACHE", {}},
    {"D3", {flag::full_logical_evaluation, flag::pick_convert, flag::no_case}},
    {"IN2", {flag::in2_substr, flag::pick_convert}},
    {"INFORMATION", {flag::vec_math, flag::pick_convert}},
    {"JBASE", {flag::vec_math, flag::pick_convert}},
    {"MVBASE", {flag::full_logical_evaluation, flag::pick_convert}},
    {"PICK", {flag::pick_convert}},
    {"PIOPEN", {flag::vec_math, flag::pick_convert}},
    {"POWER95", {flag::full_logical_evaluation, flag::pick_convert}},
    {"PRIME", {flag::vec_math, flag::pick_convert}},
    {"R83", {flag::full_logical_evaluation, flag::pick_convert}},
    {"REALITY", {flag::full_logical_evaluation, flag::real_substr, flag::pick_convert}},
    {"UDPICK", {flag::pick_convert}},
    {"ULTIMATE", {flag::pick_convert}},
    {"UNIDATA", {flag::vec_math, flag::pick_convert}},
    {"UNIVERSE", {flag::pick_convert}},
}};

/// In the order of `flag`.
inline constexpr std::array<std::string_view, 6> flag_names{
    "VEC.MATH", "FULL.LOGICAL.EVALUATION", "IN2.SUBSTR", "REAL.SUBSTR", "PICK.CONVERT", "NO.CASE"};

} // namespace detail

/// The emulation of this name, in any case.
constexpr std::optional<emulation> emulation_named(std::string_view name) noexcept {
    for (std::size_t i = 0; i < detail::emulations.size(); ++i) {
        if (detail::equal_ignoring_case(name, detail::emulations[i].name)) {
            return static_cast<emulation>(i);
        }
    }
    return std::nullopt;
}

struct options {
    mvbasic::emulation emulation = mvbasic::emulation::cache;
    /// Flags turned on beyond the emulation's own.
    flags on{};
    /// Flags turned off, whatever the emulation and `on` say.
    flags off{};
    /// The starting PRECISION. Negative for none: every digit held is shown.
    int precision = -1;
    /// Rank `*` with `/` and `+` with `-`, as other MultiValue systems do.
    bool conventional_order = false;
    /// In an expression over a schema, read an unknown name as "" instead of refusing it.
    bool allow_unassigned = false;
    dialex::limits limits{};
    /// Null for the system's clock. It must outlive the program.
    const dialex::environment* environment = nullptr;
    /// Null for none: TRANS and XLATE then fail when they run.
    const file_lookup* files = nullptr;
    const notice_handler* notices = nullptr;

    [[nodiscard]] constexpr bool has(flag wanted) const noexcept {
        const flags defaults = detail::emulations[static_cast<std::size_t>(emulation)].defaults;
        return (defaults.contains(wanted) || on.contains(wanted)) && !off.contains(wanted);
    }

    /// Applies one `$OPTIONS` word, "NAME" or "-NAME", in any case. False if there is no such flag.
    [[nodiscard]] constexpr bool set(std::string_view word) noexcept {
        const bool clear = word.starts_with('-');
        for (std::size_t i = 0; i < detail::flag_names.size(); ++i) {
            if (detail::equal_ignoring_case(word.substr(clear ? 1 : 0), detail::flag_names[i])) {
                const std::uint32_t bit = flags(static_cast<flag>(i)).bits;
                (clear ? off : on).bits |= bit;
                (clear ? on : off).bits &= ~bit;
                return true;
            }
        }
        return false;
    }
};

using context = basic_context<options>;

} // namespace dialex::mvbasic
