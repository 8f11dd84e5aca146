#pragma once

#include <dialex/rows/accessors.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/values/cells/cell.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/value.hpp>

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

/// The fields of a struct: its members in order, and in place of a nested struct, the fields of
/// that.
namespace dialex {

/// A class given to BOOST_HANA_ADAPT_STRUCT, BOOST_HANA_DEFINE_STRUCT, BOOST_HANA_ADAPT_ADT or
/// DIALEX_ADAPT_STRUCT, or an empty one.
template <class T>
concept adapted_struct = detail::has_accessors<T> ||(std::is_class_v<T>&& std::is_empty_v<T>);

/// The row of an expression that reads no field.
struct no_fields {};

/// What a member's type cannot say.
struct member_details {
    std::string_view member;
    /// The field's name, if it is not the member's: "Date Of Hire", or "#record".
    std::string_view name{};
    /// `nullable`, `single_precision`, `letter` and `multivalued` come from the member's type
    /// alone.
    field_traits traits{};
};

/// Specialise it as an array of `member_details`, before the struct's first `compile`.
template <class Row>
inline constexpr std::array<member_details, 0> details_of{};

namespace detail {

template <class T>
struct nesting {};
template <class T>
requires(has_accessors<T> && !has_adapter<T>) struct nesting<T> {
    using row = T;

    template <class Reader>
    using reader = Reader;
};
template <class T>
requires(!has_adapter<std::optional<T>>) && requires {
    typename nesting<T>::row;
}
struct nesting<std::optional<T>> {
    using row = typename nesting<T>::row;

    template <class Reader>
    using reader = nullable_reader<std::optional<T>, typename nesting<T>::template reader<Reader>>;
};

/// An adapted struct, perhaps in a std::optional.
template <class T>
concept nested_struct = requires {
    typename nesting<T>::row;
};

template <class Row, class List = accessors_of<Row>>
struct members;

template <class Row>
inline constexpr std::size_t member_count = members<Row>::count;

/// The fields that a member of this type makes.
template <class T>
inline constexpr std::size_t field_count = 1;
template <nested_struct T>
inline constexpr std::size_t field_count<T> = member_count<typename nesting<T>::row>;

/// The accessor that leads to a field, and which of its fields that is.
constexpr std::pair<std::size_t, std::size_t> locate_field(const std::size_t* counts,
                                                           std::size_t field) noexcept {
    std::size_t at = 0;
    for (; field >= counts[at]; ++at) {
        field -= counts[at];
    }
    return {at, field};
}

template <class Row, class... Accessors>
struct members<Row, accessor_list<Accessors...>> {
    static constexpr std::size_t counts[]{field_count<seen_through<Accessors, Row>>..., 0};

    static constexpr std::size_t count = [] {
        std::size_t total = 0;
        for (const std::size_t each : counts) {
            total += each;
        }
        return total;
    }();

    using indexed = indexed_types<std::index_sequence_for<Accessors...>, Accessors...>;

    template <std::size_t Field>
    using accessor_to = typename decltype(pick_type<locate_field(counts, Field).first>(
        static_cast<indexed*>(nullptr)))::type;
};

/// Field `Index` of a Row. `reader` reads it from the row. If it `has_offset`, `placed_reader` can
/// read it from that far into the row.
template <class Row, std::size_t Index,
          class Accessor = typename members<Row>::template accessor_to<Index>,
          class Held = seen_through<Accessor, Row>>
struct member {
    using placed_reader = reader_of<Held>;
    using reader = viewing_reader<Row, Accessor, placed_reader>;

    static constexpr bool has_offset = Accessor::has_offset;
    static std::size_t offset() noexcept { return Accessor::offset(); }

    static constexpr field_description describe() noexcept {
        field_description made = reader::described;
        made.name = Accessor::name;
        return made;
    }
};

template <class Row>
constexpr auto describe_members();

template <class Row>
inline constexpr auto fields_of = describe_members<Row>();

template <class Row, std::size_t Index, class Accessor, nested_struct Held>
struct member<Row, Index, Accessor, Held> {
    using inner_row = typename nesting<Held>::row;
    static constexpr std::size_t inner_index = locate_field(members<Row>::counts, Index).second;
    using inner = member<inner_row, inner_index>;

    using placed_reader = typename inner::placed_reader;
    using reader = viewing_reader<Row, Accessor,
                                  typename nesting<Held>::template reader<typename inner::reader>>;

    static constexpr bool has_offset =
        Accessor::has_offset && std::same_as<Held, inner_row> && inner::has_offset;
    static std::size_t offset() noexcept { return Accessor::offset() + inner::offset(); }

    static constexpr field_description describe() noexcept {
        field_description made = reader::described;
        made.name = {name.data(), name.size()};
        made.traits = fields_of<inner_row>[inner_index].traits;
        made.traits.nullable = reader::described.traits.nullable;
        return made;
    }

private:
    static constexpr auto name = [] {
        constexpr std::string_view last = fields_of<inner_row>[inner_index].name;
        std::array<char, Accessor::name.size() + 1 + last.size()> chars{};
        copy_bytes(last, copy_bytes(".", copy_bytes(Accessor::name, chars.data())));
        return chars;
    }();
};

constexpr void apply_details(field_description& changed, const member_details& details) noexcept {
    const field_traits of_type = changed.traits;
    changed.name = details.name.empty() ? changed.name : details.name;
    changed.traits = details.traits;
    changed.traits.width = details.traits.width == 0 ? of_type.width : details.traits.width;
    changed.traits.nullable = of_type.nullable;
    changed.traits.single_precision = of_type.single_precision;
    changed.traits.letter = of_type.letter;
    changed.traits.multivalued = of_type.multivalued;
}

template <class Row, std::size_t... Indexes>
constexpr auto plain_members(std::index_sequence<Indexes...> /*all*/) {
    return std::array<field_description, sizeof...(Indexes)>{member<Row, Indexes>::describe()...};
}

template <class Row>
constexpr auto describe_members() {
    const auto plain = plain_members<Row>(std::make_index_sequence<member_count<Row>>{});
    auto fields = plain;
    for (const member_details& details : details_of<Row>) {
        std::size_t i = 0;
        while (i != plain.size() && plain.data()[i].name != details.member) {
            ++i;
        }
        if (i == plain.size()) {
            fail(error_kind::unknown_name, "details_of names a member that the struct lacks");
        }
        apply_details(fields.data()[i], details);
    }
    return fields;
}

} // namespace detail

/// What an expression can read from a member: see docs/embedding.md. A column may be any of these
/// but a nested struct.
template <class T>
concept cell = detail::single_cell<T> || detail::nested_struct<T>;

/// A struct's fields, for holding the same data in `columns`. A member that is no `cell` is a field
/// of type `any`.
template <adapted_struct Row>
schema schema_of() {
    schema made;
    for (const detail::field_description& each : detail::fields_of<Row>) {
        made.add(std::string(each.name), each.type, each.traits);
    }
    return made;
}

} // namespace dialex
