#pragma once

#include <dialex/support/branchless.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/single_float.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/cells/field.hpp>
#include <dialex/values/cells/multivalue.hpp>
#include <dialex/values/cells/request.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/evaluation/workspace.hpp>
#include <dialex/values/numbers/exact_number.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>

/// The pieces from which the reader of any host's type is put together. Each has:
///
/// - `holder`, the type that it reads;
/// - `described`, the field that such a cell is;
/// - `borrows`, whether the text that it gives lies in the holder;
/// - `offers<Type, Aspect>`, and for those, `read<Type, Aspect>(holder, workspace*)`. The workspace
///   may be null unless the field `builds_text`.
namespace dialex::detail {

/// What any reader answers.
template <class Reader, data_type Type, aspect Aspect = aspect::content>
[[DIALEX_DETAIL_INLINE]] constexpr answer_to<Type, Aspect>
read_cell(const typename Reader::holder& cell, [[maybe_unused]] workspace* space) {
    if constexpr (Reader::template offers<Type, Aspect>) {
        return Reader::template read<Type, Aspect>(cell, space);
    } else {
        return {};
    }
}

/// A `char` member as text. A NUL ends it, as it does a `char[1]`.
constexpr std::string_view letter_of(char c) noexcept {
    return {every_byte.data() + byte_of(c), c == '\0' ? 0U : 1U};
}

/// A scalar that is not a number.
template <scalar T>
struct scalar_reader {
    using holder = T;
    static constexpr field_description described{.type = type_of<T>};
    static constexpr bool borrows = false;

    template <data_type Type, aspect Aspect>
    static constexpr bool offers = (Type == type_of<T>);

    template <data_type Type, aspect Aspect>
    [[DIALEX_DETAIL_INLINE]] static constexpr auto read(const T& cell,
                                                        workspace* /*space*/) noexcept {
        if constexpr (Aspect == aspect::presence) {
            return true;
        } else {
            return cell;
        }
    }
};

/// An arithmetic type or a decimal.
template <class T>
struct number_reader {
    static constexpr bool is_exact = !std::floating_point<T>;
    static constexpr bool is_long = is_exact && sizeof(T) >= 8;

    using holder = T;
    static constexpr field_description described{
        .type = is_exact ? data_type::decimal : data_type::number,
        .traits = {.single_precision = std::same_as<T, float>, .letter = std::same_as<T, char>},
        .exactness = is_long ? exactness::certain : exactness::none};
    static constexpr bool borrows = false;

    template <data_type Type, aspect Aspect>
    static constexpr bool offers =
        Aspect == aspect::excess  ? is_long&& std::integral<T>
        : Type == data_type::text ? std::same_as<T, char>
                                  : Type == data_type::number || Type == described.type;

    template <data_type Type, aspect Aspect>
    [[DIALEX_DETAIL_INLINE]] static constexpr auto read(const T& cell,
                                                        workspace* /*space*/) noexcept {
        if constexpr (Aspect == aspect::presence) {
            return true;
        } else if constexpr (Aspect == aspect::excess) {
            return static_cast<double>(exact_number::of(cell).excess);
        } else if constexpr (Type == data_type::text) {
            return letter_of(cell);
        } else if constexpr (Type == data_type::decimal) {
            return decimal(cell);
        } else if constexpr (std::same_as<T, float>) {
            return Aspect == aspect::single ? double{cell} : shortest_float(cell);
        } else if constexpr (Aspect == aspect::single) {
            return nearest_float(read<Type, aspect::content>(cell, nullptr));
        } else if constexpr (std::same_as<T, decimal>) {
            return cell.to_double();
        } else {
            return static_cast<double>(cell);
        }
    }
};

/// What `Inner` reads, or NULL: a std::optional.
template <class Holder, class Inner>
struct nullable_reader {
    using holder = Holder;
    static constexpr field_description described = [] {
        field_description made = Inner::described;
        made.traits.nullable = true;
        return made;
    }();
    static constexpr bool borrows = Inner::borrows;

    template <data_type Type, aspect Aspect>
    static constexpr bool offers = Inner::template offers<Type, Aspect>;

    template <data_type Type, aspect Aspect>
    [[DIALEX_DETAIL_INLINE]] static constexpr answer_to<Type, Aspect> read(const Holder& cell,
                                                                           workspace* space) {
        if constexpr (Aspect != aspect::presence && (std::is_arithmetic_v<held> || scalar<held>)) {
            // NULL reads a zero, since a branch would mispredict on data with gaps.
            return Inner::template read<Type, Aspect>(
                **pick_one(cell.has_value(), &cell, &zero<held>), space);
        } else {
            if constexpr (Aspect != aspect::presence && std::same_as<held, std::string>) {
                if (!std::is_constant_evaluated()) {
                    return Inner::template read<Type, Aspect>(
                        **pick_one(cell.has_value(), &cell, &blank<held>), space);
                }
            }
            return cell ? Inner::template read<Type, Aspect>(*cell, space)
                        : answer_to<Type, Aspect>{};
        }
    }

private:
    // An adapter may read a zero as something else.
    using held = std::conditional_t<Inner::described.is_computed, void, typename Inner::holder>;

    template <class T, class Literal = Holder>
    static constexpr Literal zero{T{}};
    template <class T>
    static inline const Holder blank{T{}};
};

/// What `Inner` reads from `View::of(holder)`. A view that `is_hosts` runs the host's code. Text
/// that lies in a temporary is copied.
template <class Holder, class View, class Inner>
struct viewing_reader {
    static constexpr bool is_temporary =
        !std::is_lvalue_reference_v<decltype(View::of(std::declval<const Holder&>()))>;
    static constexpr bool copies = is_temporary && Inner::borrows;

    using holder = Holder;
    static constexpr field_description described = [] {
        field_description made = Inner::described;
        made.is_computed = made.is_computed || View::is_hosts || copies;
        made.builds_text = made.builds_text || copies;
        if constexpr (requires { View::width; }) {
            made.traits.width = View::width;
            made.array_width = View::width;
        }
        return made;
    }();
    static constexpr bool borrows =
        !copies && (described.type == data_type::text || described.type == data_type::raw ||
                    described.type == data_type::any);

    template <data_type Type, aspect Aspect>
    static constexpr bool offers = Inner::template offers<Type, Aspect>;

    template <data_type Type, aspect Aspect>
    [[DIALEX_DETAIL_INLINE]] static constexpr answer_to<Type, Aspect> read(const Holder& cell,
                                                                           workspace* space) {
        const auto& seen = View::of(cell);
        const auto answer = Inner::template read<Type, Aspect>(seen, space);
        if constexpr (copies && std::same_as<decltype(answer), const std::string_view>) {
            return space->copy(answer);
        } else if constexpr (copies && std::same_as<decltype(answer), const raw_view>) {
            return {space->copy(answer.bytes)};
        } else {
            return answer;
        }
    }
};

/// A std::vector, as a multivalued text. `Level` lists enclose it.
template <class List, class Element, std::size_t Level>
struct list_reader {
    using holder = List;
    static constexpr field_description described{.type = data_type::text,
                                                 .traits = {.multivalued = true},
                                                 .is_computed = true,
                                                 .builds_text = true};
    static constexpr bool borrows = false;

    template <data_type Type, aspect Aspect>
    static constexpr bool offers = (Type == data_type::text);

    template <data_type Type, aspect Aspect>
    static constexpr auto read(const List& list, workspace* space) {
        if constexpr (Aspect == aspect::presence) {
            return true;
        } else {
            std::string_view joined;
            for (std::string_view mark; const typename Element::holder& each : list) {
                joined = space->concatenate(joined, mark);
                joined = space->concatenate(joined, text_of(each, space));
                mark = list_marks.substr(Level, 1);
            }
            return joined;
        }
    }

private:
    static constexpr std::string_view text_of(const typename Element::holder& each,
                                              workspace* space) {
        constexpr data_type type =
            Element::described.traits.letter ? data_type::text : Element::described.type;
        if (!read_cell<Element, type, aspect::presence>(each, space)) {
            return {};
        }
        const auto content = read_cell<Element, type>(each, space);
        if constexpr (type == data_type::decimal) {
            const double excess =
                read_cell<Element, data_type::number, aspect::excess>(each, space);
            return element_text(*space, exact_number{content, static_cast<int>(excess)});
        } else {
            return element_text(*space, content);
        }
    }
};

/// A type that no expression can read.
template <class T>
struct no_reader {
    using holder = T;
    static constexpr field_description described{.is_unreadable = true};
    static constexpr bool borrows = false;

    template <data_type Type, aspect Aspect>
    static constexpr bool offers = false;
};

} // namespace dialex::detail
