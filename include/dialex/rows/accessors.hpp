#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/fixed_string.hpp>

#include <boost/hana/accessors.hpp>
#include <boost/hana/adapt_adt.hpp>
#include <boost/hana/adapt_struct.hpp>
#include <boost/hana/at.hpp>
#include <boost/hana/concept/struct.hpp>
#include <boost/hana/define_struct.hpp>
#include <boost/hana/first.hpp>
#include <boost/hana/length.hpp>
#include <boost/hana/second.hpp>

#include <concepts>
#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

/// As BOOST_HANA_ADAPT_STRUCT, for up to 1,024 members. Write it at global scope.
#define DIALEX_ADAPT_STRUCT(Struct, ...)                                                           \
    template <>                                                                                    \
    inline constexpr dialex::detail::accessor_list<DIALEX_DETAIL_RESCAN(                           \
        DIALEX_DETAIL_MEMBERS(Struct, __VA_ARGS__))>                                               \
        dialex::detail::listed_accessors<Struct> {}

// A macro cannot call itself, so each member leaves the call for the rest to a later scan.
#define DIALEX_DETAIL_MEMBERS(Struct, member, ...)                                                 \
    dialex::detail::named_accessor<Struct, #member, &Struct::member> __VA_OPT__(                   \
        , DIALEX_DETAIL_MORE_MEMBERS DIALEX_DETAIL_NO_ARGUMENTS(Struct, __VA_ARGS__))
#define DIALEX_DETAIL_MORE_MEMBERS() DIALEX_DETAIL_MEMBERS
#define DIALEX_DETAIL_NO_ARGUMENTS ()
#define DIALEX_DETAIL_RESCAN(...) DIALEX_DETAIL_X3(DIALEX_DETAIL_X3(DIALEX_DETAIL_X3(__VA_ARGS__)))
#define DIALEX_DETAIL_X3(...)                                                                      \
    DIALEX_DETAIL_X2(DIALEX_DETAIL_X2(DIALEX_DETAIL_X2(                                            \
        DIALEX_DETAIL_X2(DIALEX_DETAIL_X2(DIALEX_DETAIL_X2(DIALEX_DETAIL_X2(__VA_ARGS__)))))))
#define DIALEX_DETAIL_X2(...)                                                                      \
    DIALEX_DETAIL_X1(DIALEX_DETAIL_X1(DIALEX_DETAIL_X1(                                            \
        DIALEX_DETAIL_X1(DIALEX_DETAIL_X1(DIALEX_DETAIL_X1(DIALEX_DETAIL_X1(__VA_ARGS__)))))))
#define DIALEX_DETAIL_X1(...)                                                                      \
    DIALEX_DETAIL_X0(DIALEX_DETAIL_X0(                                                             \
        DIALEX_DETAIL_X0(DIALEX_DETAIL_X0(DIALEX_DETAIL_X0(DIALEX_DETAIL_X0(__VA_ARGS__))))))
#define DIALEX_DETAIL_X0(...) __VA_ARGS__

/// The members and getters that a class was adapted with, by either macro. Each is a view, for
/// `viewing_reader`, with a `name`.
namespace dialex::detail {

/// A pointer to a member, or what Hana's macros make of one.
template <class Access>
constexpr Access unwrapped(Access access) noexcept {
    return access;
}
template <class Pointer, Pointer Member>
constexpr Pointer unwrapped(boost::hana::struct_detail::member_ptr<Pointer, Member> /*access*/) {
    return Member;
}

template <class Row, class Member, class Base>
constexpr auto within(Member Base::*member) noexcept
    -> decltype(static_cast<Member Row::*>(member)) {
    return member;
}

template <class Row>
alignas(Row) inline std::byte room_for[sizeof(Row)];

/// `Source::access` applied to a Row.
template <class Row, class Source>
struct accessor {
    using access_type = std::remove_cv_t<decltype(Source::access)>;

    /// Whether it lies at the same offset in every row. A virtual base's member does not.
    static constexpr bool has_offset = std::is_member_object_pointer_v<access_type> && requires {
        detail::within<Row>(Source::access);
    };
    static constexpr bool is_hosts = !has_offset;
    static constexpr std::string_view name = Source::name;

    [[DIALEX_DETAIL_INLINE]] static constexpr decltype(auto) of(const Row& row) {
        if constexpr (std::is_member_object_pointer_v<access_type>) {
            return (row.*Source::access);
        } else if constexpr (std::is_member_function_pointer_v<access_type>) {
            return (row.*Source::access)();
        } else {
            return Source::access(row);
        }
    }

    /// Only an address is worked out, so there need be no row there.
    static std::size_t offset() noexcept requires has_offset {
        const std::byte* const storage = room_for<Row>;
        const auto* const row = static_cast<const Row*>(static_cast<const void*>(storage));
        const void* const member = boost::addressof(row->*detail::within<Row>(Source::access));
        return static_cast<std::size_t>(static_cast<const std::byte*>(member) - storage);
    }
};

template <fixed_string Name, auto Member>
struct named_pointer {
    static constexpr std::string_view name = Name.view();
    static constexpr auto access = Member;
};

template <class Row, fixed_string Name, auto Member>
using named_accessor = accessor<Row, named_pointer<Name, Member>>;

template <class Row>
inline constexpr auto hana_accessors = boost::hana::accessors<Row>();

template <class Row, std::size_t Index>
struct hana_entry {
    static constexpr std::string_view name =
        boost::hana::first(boost::hana::at_c<Index>(hana_accessors<Row>)).c_str();
    static constexpr auto access =
        detail::unwrapped(boost::hana::second(boost::hana::at_c<Index>(hana_accessors<Row>)));
};

template <class... Accessors>
struct accessor_list {};

/// A variable, so that its type is looked up where the macro stands, and not in this namespace.
template <class Row>
inline constexpr accessor_list<> listed_accessors{};

template <class Row, std::size_t... Indexes>
constexpr accessor_list<accessor<Row, hana_entry<Row, Indexes>>...>
hana_accessor_list(std::index_sequence<Indexes...> /*all*/) noexcept {
    return {};
}

template <class Row>
constexpr auto find_accessors() noexcept {
    if constexpr (boost::hana::Struct<Row>::value) {
        constexpr std::size_t count = decltype(boost::hana::length(hana_accessors<Row>))::value;
        return hana_accessor_list<Row>(std::make_index_sequence<count>{});
    } else {
        return listed_accessors<Row>;
    }
}

template <class Row>
using accessors_of = decltype(find_accessors<Row>());

template <class T>
concept has_accessors = std::is_class_v<T> &&
    (boost::hana::Struct<T>::value ||
     !std::same_as<decltype(listed_accessors<T>), const accessor_list<>>);

} // namespace dialex::detail
