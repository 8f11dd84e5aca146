#pragma once

#include <dialex/core/cell.hpp>
#include <dialex/core/error.hpp>
#include <dialex/core/schema.hpp>

#include <boost/hana/accessors.hpp>
#include <boost/hana/adapt_struct.hpp>
#include <boost/hana/at.hpp>
#include <boost/hana/concept/struct.hpp>
#include <boost/hana/define_struct.hpp>
#include <boost/hana/first.hpp>
#include <boost/hana/length.hpp>
#include <boost/hana/second.hpp>

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace dialex {

/// A struct given to BOOST_HANA_ADAPT_STRUCT or BOOST_HANA_DEFINE_STRUCT, or an empty one.
template <class T>
concept adapted_struct = std::is_class_v<T> &&(boost::hana::Struct<T>::value || std::is_empty_v<T>);

/// The row of an expression that reads no field.
struct no_fields {};

/// What a member's type cannot say.
struct member_details {
    std::string_view member;
    /// The field's name, if it is not the member's: "Date Of Hire", or "#record".
    std::string_view name{};
    /// `nullable` comes from the member's type alone.
    field_traits traits{};
};

/// Specialise it as an array of `member_details`, before the struct's first `compile`.
template <class Row>
inline constexpr std::array<member_details, 0> details_of{};

namespace detail {

template <class Row>
inline constexpr std::size_t member_count = 0;
template <class Row>
requires boost::hana::Struct<Row>::value inline constexpr std::size_t member_count<Row> =
    decltype(boost::hana::length(boost::hana::accessors<Row>()))::value;

template <class Row, std::size_t Index>
struct member {
    using entry =
        std::remove_cvref_t<decltype(boost::hana::at_c<Index>(boost::hana::accessors<Row>()))>;
    using key = std::remove_cvref_t<decltype(boost::hana::first(std::declval<entry>()))>;
    using accessor = std::remove_cvref_t<decltype(boost::hana::second(std::declval<entry>()))>;
    using reference = std::invoke_result_t<accessor, const Row&>;
    using type = std::remove_cvref_t<reference>;

    static_assert(std::is_lvalue_reference_v<reference> && cell<type>,
                  "dialex: an adapted member must be an arithmetic type, bool, std::string, "
                  "std::string_view, char[N], a std::chrono date, or std::optional of one");

    [[gnu::always_inline]] static constexpr const type& of(const Row& row) noexcept {
        return accessor{}(row);
    }

    static constexpr field_description describe() noexcept {
        using traits = cell_traits<type>;
        return {key::c_str(), traits::type, {.nullable = traits::nullable, .width = traits::width}};
    }
};

template <class Row, std::size_t... Indexes>
constexpr auto describe_members(std::index_sequence<Indexes...> /*all*/) {
    const std::array<field_description, sizeof...(Indexes)> plain{
        member<Row, Indexes>::describe()...};
    auto fields = plain;
    for (const member_details& details : details_of<Row>) {
        std::size_t i = 0;
        while (i != plain.size() && plain.data()[i].name != details.member) {
            ++i;
        }
        if (i == plain.size()) {
            fail(error_kind::unknown_name, "details_of names a member that the struct lacks");
        }
        field_description& changed = fields.data()[i];
        changed.name = details.name.empty() ? changed.name : details.name;
        changed.traits = details.traits;
        changed.traits.nullable = plain.data()[i].traits.nullable;
        changed.traits.width =
            details.traits.width == 0 ? plain.data()[i].traits.width : details.traits.width;
    }
    return fields;
}

template <adapted_struct Row>
inline constexpr auto
    fields_of = describe_members<Row>(std::make_index_sequence<member_count<Row>>{});

} // namespace detail

/// A struct's fields, for holding the same data in `columns`.
template <adapted_struct Row>
schema schema_of() {
    schema made;
    for (const detail::field_description& each : detail::fields_of<Row>) {
        made.add(std::string(each.name), each.type, each.traits);
    }
    return made;
}

} // namespace dialex
