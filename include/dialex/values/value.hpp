#pragma once

#include <dialex/values/cells/cell.hpp>
#include <dialex/values/cells/from_scalar.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/evaluation/workspace.hpp>
#include <dialex/values/numbers/exact_number.hpp>

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace dialex {

class value;

namespace detail {

struct value_reader;

template <>
struct own_reader<value> : std::type_identity<value_reader> {};

template <class T>
concept view_scalar = std::same_as<T, std::string_view> || std::same_as<T, raw_view>;

/// What `value::get` gives.
template <class T>
concept gettable = made_from_scalar<T> ||
    (is_optional<T>&& made_from_scalar<typename T::value_type>);

template <class T>
concept views_value = view_scalar<T> ||(is_optional<T>&& view_scalar<typename T::value_type>);

struct value_reader {
    using holder = value;
    static constexpr field_description described{.traits = {.nullable = true},
                                                 .exactness = exactness::certain};
    static constexpr bool borrows = true;

    template <data_type Type, aspect Aspect>
    static constexpr bool offers = true;

    template <data_type Type, aspect Aspect>
    static answer_to<Type, Aspect> read(const value& cell, workspace* space);
};

} // namespace detail

/// A value whose type is known at run time. It owns its text. The default is NULL.
class value {
public:
    value() = default;
    value(std::nullptr_t) noexcept {}
    value(std::string text) noexcept : type_(data_type::text), text_(std::move(text)) {}

    /// From anything that a member may be. An integer, and so a `char`, is held exactly, as a
    /// `decimal`; a `float` as the double nearest to its shortest form.
    template <class T>
    requires(!std::same_as<T, value> && detail::single_cell<T>) value(const T& cell) {
        assign<detail::reader_of<T>>(cell);
    }

    [[nodiscard]] data_type type() const noexcept { return type_; }
    [[nodiscard]] bool is_null() const noexcept { return type_ == data_type::null; }

    /// Whether it has the type that `get<T>()` needs. A decimal can also be read as a double.
    template <detail::gettable T>
    [[nodiscard]] bool holds() const noexcept {
        if constexpr (detail::is_optional<T>) {
            return is_null() || holds<typename T::value_type>();
        } else {
            using scalar = detail::scalar_for<T>;
            return type_ == detail::type_of<scalar> ||
                   (std::same_as<scalar, double> && type_ == data_type::decimal);
        }
    }

    /// Asking for the wrong type is a `type` error, and for an integer that is not exactly the
    /// number, `illegal_value`. A view lasts as long as this value.
    template <detail::gettable T>
    [[nodiscard]] T get() const& {
        if constexpr (detail::is_optional<T>) {
            return is_null() ? T() : T(get<typename T::value_type>());
        } else {
            using scalar = detail::scalar_for<T>;
            if (!holds<T>()) {
                refuse(detail::type_of<scalar>);
            }
            if constexpr (detail::counting<T>) {
                return detail::exact_integer<T>(whole());
            } else {
                return detail::from_scalar<T>(stored<scalar>());
            }
        }
    }

    template <detail::gettable T>
    requires detail::views_value<T>
    [[nodiscard, deprecated("this view ends with the temporary value; use get<std::string>()")]] T
    get() const&& {
        return get<T>();
    }

    /// Equal when type and content are; a double and a decimal compare as doubles.
    friend bool operator==(const value& a, const value& b) { return (a <=> b) == 0 && !a.is_nan(); }

    /// A total order, for sorting: NULL, then the types as `data_type` lists them, with all numbers
    /// together and NaN last of those. Texts go by unsigned byte.
    friend std::weak_ordering operator<=>(const value& a, const value& b) {
        if (a.rank() != b.rank() || a.is_null()) {
            return a.rank() <=> b.rank();
        }
        return detail::visit_type(a.type_ == b.type_ ? a.type_ : data_type::number,
                                  [&]<class T>(T) { return a.compare_as<T>(b); });
    }

private:
    friend struct detail::value_reader;

    template <class Reader>
    void assign(const typename Reader::holder& cell) {
        if constexpr (Reader::described.builds_text) {
            constexpr limits unbounded{.text_size = SIZE_MAX, .memory = SIZE_MAX};
            detail::workspace space({}, unbounded);
            assign<Reader>(cell, &space);
        } else {
            assign<Reader>(cell, nullptr);
        }
    }

    template <class Reader>
    void assign(const typename Reader::holder& cell, detail::workspace* space) {
        using detail::aspect;
        const auto take = [&]<class T>(T) {
            constexpr data_type type = detail::type_of<T>;
            if (detail::read_cell<Reader, type, aspect::presence>(cell, space)) {
                store(detail::read_cell<Reader, type>(cell, space));
            }
        };
        if constexpr (Reader::described.type == data_type::any) {
            // In this order a decimal replaces its own double.
            for (std::uint8_t type = 0; type < detail::scalar_type_count; ++type) {
                detail::visit_type(data_type{type}, take);
            }
        } else {
            take(detail::scalar_of<Reader::described.type>{});
        }
        excess_ = static_cast<std::int8_t>(
            detail::read_cell<Reader, data_type::number, aspect::excess>(cell, space));
    }

    template <detail::scalar T>
    void store(T held) {
        type_ = detail::type_of<T>;
        if constexpr (std::same_as<T, std::string_view>) {
            text_ = held;
        } else if constexpr (std::same_as<T, raw_view>) {
            text_ = held.bytes;
        } else {
            std::memcpy(bytes_, &held, sizeof held);
        }
    }

    /// It must hold a T.
    template <detail::scalar T>
    [[nodiscard]] T stored() const noexcept {
        if constexpr (detail::view_scalar<T>) {
            return T{std::string_view(text_)};
        } else {
            if constexpr (std::same_as<T, double>) {
                if (type_ == data_type::decimal) {
                    return stored<decimal>().to_double();
                }
            }
            T held{};
            std::memcpy(static_cast<void*>(&held), bytes_, sizeof held);
            return held;
        }
    }

    [[nodiscard]] std::optional<detail::int128> whole() const noexcept {
        return type_ == data_type::decimal
                   ? detail::exact_number{stored<decimal>(), excess_}.whole()
                   : detail::whole_number_in(stored<double>());
    }

    [[nodiscard]] bool is_nan() const noexcept {
        return type_ == data_type::number && detail::is_nan(stored<double>());
    }

    [[nodiscard]] int rank() const noexcept {
        return is_null() ? -1 : static_cast<int>(holds<double>() ? data_type::number : type_);
    }

    template <class T>
    [[nodiscard]] std::weak_ordering compare_as(const value& other) const noexcept {
        if constexpr (detail::view_scalar<T>) {
            return text_ <=> other.text_;
        } else if constexpr (std::same_as<T, decimal>) {
            return detail::exact_number{stored<T>(), excess_} <=>
                   detail::exact_number{other.stored<T>(), other.excess_};
        } else if constexpr (std::same_as<T, double>) {
            const double a = stored<T>();
            const double b = other.stored<T>();
            return (a > b || is_nan()) <=> (b > a || other.is_nan());
        } else {
            return stored<T>() <=> other.stored<T>();
        }
    }

    [[noreturn]] void refuse(data_type wanted) const {
        const std::string_view asked = wanted == data_type::decimal ? "decimal" : name_of(wanted);
        fail(error_kind::type,
             std::string("the value is ").append(name_of(type_)).append(", not ").append(asked));
    }

    data_type type_ = data_type::null;
    /// Of a decimal's `exact_number`.
    std::int8_t excess_ = 0;
    unsigned char bytes_[sizeof(decimal)]{};
    std::string text_;
};

template <data_type Type, detail::aspect Aspect>
detail::answer_to<Type, Aspect> detail::value_reader::read(const value& cell,
                                                           workspace* /*space*/) {
    using type = scalar_of<Type>;
    if constexpr (Aspect == aspect::presence) {
        return cell.holds<type>();
    } else if constexpr (Aspect == aspect::excess) {
        return cell.excess_;
    } else if constexpr (Aspect == aspect::single) {
        return nearest_float(read<Type, aspect::content>(cell, nullptr));
    } else {
        return cell.holds<type>() ? cell.stored<type>() : type{};
    }
}

} // namespace dialex
