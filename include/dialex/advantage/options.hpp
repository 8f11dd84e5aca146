#pragma once

#include <dialex/support/text.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/evaluation/context.hpp>
#include <dialex/values/evaluation/environment.hpp>
#include <dialex/values/fixed_string.hpp>
#include <dialex/values/limits.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace dialex::advantage {
namespace detail {

using namespace dialex::detail;

/// The vendor's bound on a string, which holds beside `limits`.
inline constexpr std::size_t longest_text = 65535;

} // namespace detail

/// Visual FoxPro tables are `dbf`.
enum class table_type : std::uint8_t { dbf, adt };

/// An ANSI or OEM collation, indexed by byte. It starts as byte order with the cases of A-Z.
struct collation {
    /// Bytes sort by this rank, and those of one rank compare equal.
    std::array<unsigned char, 256> order{};
    std::array<unsigned char, 256> upper{};
    std::array<unsigned char, 256> lower{};

    constexpr collation() noexcept {
        for (std::size_t i = 0; i < order.size(); ++i) {
            const auto c = static_cast<char>(i);
            order[i] = dialex::detail::byte_of(c);
            upper[i] = dialex::detail::byte_of(dialex::detail::to_upper(c));
            lower[i] = dialex::detail::byte_of(dialex::detail::to_lower(c));
        }
    }
};

struct options {
    /// Off, `=` means "starts with". On, it compares whole texts less their trailing spaces.
    bool exact = false;
    /// MM, DD, YY and YYYY or CCYY, in either case; other characters stand for themselves.
    short_string<32> date_format = "MM/DD/CCYY";
    /// A two-digit year is the one in epoch..epoch+99 that ends in those digits.
    int epoch = 1900;
    /// The current table's name, as written before `->` or `.`.
    short_string<128> alias{};
    table_type table = table_type::dbf;
    /// Null for byte order. It must outlive the program, or the tree.
    const advantage::collation* collation = nullptr;
    dialex::limits limits{};
    /// Null for the system's clock and random source. It must outlive the program.
    const dialex::environment* environment = nullptr;

    friend constexpr void check_dialect_text_size(const options& /*dialect*/, std::size_t size) {
        if (size > detail::longest_text) {
            fail(error_kind::overflow, "a text value exceeds 65,535 bytes");
        }
    }
};

using context = basic_context<options>;

} // namespace dialex::advantage
