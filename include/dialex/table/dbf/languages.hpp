#pragma once

#include <dialex/table/dates.hpp>
#include <dialex/table/error.hpp>

#include <array>
#include <string_view>
#include <utility>

namespace dialex::table::detail {

/// The Windows or DOS code page that a header's language byte stands for, or 0.
constexpr int code_page_of(unsigned char language) noexcept {
    constexpr std::array<std::pair<int, std::string_view>, 30> languages{{
        {437, "\x01\x09\x0B\x0D\x0F\x11\x15\x18\x19\x1B"},
        {620, "\x69"},
        {737, "\x6A\x86"},
        {850, "\x02\x0A\x0E\x10\x12\x14\x16\x1A\x1D\x25\x37"},
        {852, "\x1F\x22\x23\x40\x64\x87"},
        {857, "\x6B\x88"},
        {860, "\x24"},
        {861, "\x67"},
        {862, "\x85"},
        {863, "\x1C\x6C"},
        {865, "\x08\x17\x66"},
        {866, "\x26\x65"},
        {874, "\x50\x7C"},
        {895, "\x68"},
        {932, "\x13\x7B"},
        {936, "\x4D\x7A"},
        {949, "\x4E\x79"},
        {950, "\x4F\x78"},
        {1250, "\xC8"},
        {1251, "\xC9"},
        {1252, "\x03\x57\x58\x59"},
        {1253, "\xCB"},
        {1254, "\xCA"},
        {1255, "\x7D"},
        {1256, "\x7E"},
        {1257, "\xCC"},
        {10000, "\x04"},
        {10006, "\x98"},
        {10007, "\x96"},
        {10029, "\x97"},
    }};
    for (const auto& [page, bytes] : languages) {
        if (bytes.find(static_cast<char>(language)) != npos) {
            return page;
        }
    }
    return 0;
}

/// The code page of a dBASE 7 language driver, such as DB850US0 or DBWINUS0, or 0.
inline int code_page_of_driver(std::string_view name) noexcept {
    constexpr std::array<std::pair<std::string_view, int>, 9> named{{{"DBWIN", 1252},
                                                                     {"DBHEBREW", 862},
                                                                     {"DB867", 895},
                                                                     {"ANCYRR", 1251},
                                                                     {"ANCZECH", 1250},
                                                                     {"ANHUN", 1250},
                                                                     {"ANPOLISH", 1250},
                                                                     {"ANGREEK", 1253},
                                                                     {"ANTURK", 1254}}};
    for (const auto& [start, page] : named) {
        if (equal_ignoring_case(name.substr(0, start.size()), start)) {
            return page;
        }
    }
    std::string_view digits = skip_bytes(name, 2);
    const int page = take_integer(digits, 3, 3);
    return equal_ignoring_case(name.substr(0, 2), "DB") && page > 0 ? page : 0;
}

} // namespace dialex::table::detail
