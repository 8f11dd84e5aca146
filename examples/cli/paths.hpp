#pragma once

#include <filesystem>
#include <string>
#include <string_view>

/// On Windows a path would take a plain string for one in the system's code page.
namespace cli {

inline std::filesystem::path path_of(std::string_view utf8) {
    return std::u8string(utf8.begin(), utf8.end());
}

inline std::string name_of_path(const std::filesystem::path& path) {
    const std::u8string name = path.u8string();
    return {name.begin(), name.end()};
}

} // namespace cli
