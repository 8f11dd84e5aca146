#pragma once

#include "table/support.hpp"

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

/// Pieces of the binary files that the tests build.
namespace table_test {

using namespace std::string_literals;

inline std::string little(std::int64_t number, std::size_t width) {
    std::string text;
    for (std::size_t i = 0; i < width; ++i) {
        text += static_cast<char>(number >> (8 * i));
    }
    return text;
}

inline std::string big(std::int64_t number, std::size_t width) {
    const std::string text = little(number, width);
    return {text.rbegin(), text.rend()};
}

inline std::string padded(std::string text, std::size_t width, char fill = '\0') {
    text.resize(width, fill);
    return text;
}

inline std::string descriptor(const std::string& name, char type, int width, int decimals = 0,
                              bool nullable = false) {
    return padded(padded(name, 11) + type + little(0, 4) + little(width, 1) + little(decimals, 1) +
                      little(nullable ? 2 : 0, 1),
                  32);
}

/// Each record starts with its deletion mark.
inline std::string dbf(const std::string& descriptors, const std::vector<std::string>& records,
                       char version = 3, std::size_t header_padding = 0) {
    const auto size = [](const auto& range) { return static_cast<std::int64_t>(range.size()); };
    const std::string rest = descriptors + '\r' + std::string(header_padding, '\0');
    std::string file = padded(version + "\x7C\x01\x01"s + little(size(records), 4) +
                                  little(32 + size(rest), 2) + little(size(records.at(0)), 2),
                              32);
    file += rest;
    for (const std::string& record : records) {
        file += record;
    }
    return file + '\x1A';
}

inline std::string patched(std::string file, std::size_t at, const std::string& replacement) {
    return file.replace(at, replacement.size(), replacement);
}

inline std::string double_bytes(double number) {
    return little(std::bit_cast<std::int64_t>(number), 8);
}

/// What expressions see, and then each warning in square brackets.
inline std::string values_and_warnings(reader&& table) {
    std::string text = values(table, all_columns(table));
    for (const read_warning& warning : table.warnings()) {
        text += '[' + warning.message + ']';
    }
    return text;
}

} // namespace table_test
