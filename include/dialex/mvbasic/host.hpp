#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// What a host may lend to running programs, through their options. Each object must outlive the
/// programs, and is called from every thread that runs one.
namespace dialex::mvbasic {

/// The files that TRANS and XLATE read.
class file_lookup {
public:
    constexpr file_lookup() = default;
    constexpr file_lookup(const file_lookup&) = default;
    constexpr file_lookup& operator=(const file_lookup&) = default;
    virtual ~file_lookup() = default;

    /// An item's fields joined by @FM, or nothing if the file has no such key. Call `dialex::fail`
    /// for a file that does not exist.
    [[nodiscard]] virtual std::optional<std::string> item(std::string_view file,
                                                          std::string_view key) const = 0;

    /// The number that the file's dictionary gives a data field.
    [[nodiscard]] virtual std::optional<int> field_number(std::string_view /*file*/,
                                                          std::string_view /*name*/) const {
        return std::nullopt;
    }
};

enum class notice_kind : std::uint8_t {
    /// A value with marks was read as a single number.
    marks_in_number,
    /// TRANS or XLATE, with the code V, did not find a key.
    missing_item,
};

/// Hears of what is no error, but may not be meant. One event may be told more than once.
class notice_handler {
public:
    constexpr notice_handler() = default;
    constexpr notice_handler(const notice_handler&) = default;
    constexpr notice_handler& operator=(const notice_handler&) = default;
    virtual ~notice_handler() = default;

    virtual void notice(notice_kind kind, std::string_view message) const = 0;
};

} // namespace dialex::mvbasic
