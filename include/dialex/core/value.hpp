#pragma once

#include <dialex/core/data_type.hpp>
#include <dialex/core/error.hpp>

#include <concepts>
#include <cstddef>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

namespace dialex {

/// A value whose type is known at run time. It owns its text. The default is NULL.
class value {
public:
    value() = default;
    value(std::nullptr_t) noexcept {}
    value(std::string text) noexcept : type_(data_type::text), text_(std::move(text)) {}
    value(const char* text) : value(std::string(text)) {}

    template <detail::scalar T>
    value(T held) : type_(detail::type_of<T>) {
        if constexpr (std::same_as<T, std::string_view>) {
            text_ = held;
        } else if constexpr (std::same_as<T, raw_view>) {
            text_ = held.bytes;
        } else {
            std::memcpy(bytes_, &held, sizeof held);
        }
    }

    /// An integer is held exactly, as a `decimal`.
    template <std::integral T>
    requires(!std::same_as<T, bool>) value(T whole) : value(decimal(whole)) {}

    value(float number) : value(static_cast<double>(number)) {}

    [[nodiscard]] data_type type() const noexcept { return type_; }
    [[nodiscard]] bool is_null() const noexcept { return type_ == data_type::null; }

    /// Whether `get<T>()` would succeed. A decimal can also be read as a double.
    template <detail::scalar T>
    [[nodiscard]] bool holds() const noexcept {
        return type_ == detail::type_of<T> ||
               (std::same_as<T, double> && type_ == data_type::decimal);
    }

    /// T is bool, double, decimal, std::string_view, raw_view, calendar_date, timestamp or
    /// time_of_day; a view lasts as long as this value. Asking for the wrong one is a `type` error.
    template <detail::scalar T>
    [[nodiscard]] T get() const {
        if (!holds<T>()) {
            refuse(detail::type_of<T>);
        }
        if constexpr (std::same_as<T, std::string_view> || std::same_as<T, raw_view>) {
            return T{std::string_view(text_)};
        } else if constexpr (std::same_as<T, double>) {
            return type_ == data_type::decimal ? stored<decimal>().to_double() : stored<double>();
        } else {
            return stored<T>();
        }
    }

    /// Equal when type and content are; a double and a decimal compare as doubles.
    friend bool operator==(const value& a, const value& b) {
        if (a.type_ != b.type_) {
            return a.holds<double>() && b.holds<double>() && a.get<double>() == b.get<double>();
        }
        return a.is_null() || detail::visit_type(a.type_, [&]<class T>(T) {
                   if constexpr (std::same_as<T, raw_view>) {
                       return a.text_ == b.text_;
                   } else {
                       return a.get<T>() == b.get<T>();
                   }
               });
    }

private:
    template <class T>
    [[nodiscard]] T stored() const noexcept {
        T held{};
        std::memcpy(static_cast<void*>(&held), bytes_, sizeof held);
        return held;
    }

    [[noreturn]] void refuse(data_type wanted) const {
        const std::string_view asked = wanted == data_type::decimal ? "decimal" : name_of(wanted);
        fail(error_kind::type,
             std::string("the value is ").append(name_of(type_)).append(", not ").append(asked));
    }

    data_type type_ = data_type::null;
    unsigned char bytes_[sizeof(decimal)]{};
    std::string text_;
};

} // namespace dialex
