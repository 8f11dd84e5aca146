#pragma once

#include <dialex/table/numbers.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/records/memo_file.hpp>
#include <dialex/table/source.hpp>

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

/// The files beside a table that share its name.
namespace dialex::table::detail {

inline std::optional<std::filesystem::path> companion(std::filesystem::path table,
                                                      const char* extension) {
    return table.empty() ? std::nullopt : find_in_any_case(table.replace_extension(extension));
}

inline std::string first_line_of_cpg(const std::filesystem::path& table) {
    const auto path = companion(table, ".cpg");
    std::array<char, 64> bytes{};
    const std::string_view text =
        without_utf8_mark({bytes.data(), path ? file_source(*path).read(bytes) : 0});
    return std::string(trimmed(text.substr(0, text.find_first_of("\r\n"))));
}

struct found_memos {
    std::optional<memo_file> file;
    /// Why there is no file, or what is odd about it.
    std::string remark;
};

inline found_memos find_memos(const std::filesystem::path& table, memo_form expected,
                              std::size_t longest) {
    const std::string usual = extension_of(expected);
    auto path = companion(table, usual.c_str());
    if (!path && (usual == ".dbt" || usual == ".fpt")) {
        path = companion(table, usual == ".dbt" ? ".fpt" : ".dbt");
    }
    found_memos found;
    if (!path) {
        found.remark = table.empty() ? "a stream has no " + usual + " file beside it"
                                     : "its file " + utf8_of(table.stem()) + usual + " is missing";
        return found;
    }
    try {
        const memo_form form = found.file.emplace(*path, expected, longest).form();
        if (!equal_ignoring_case(utf8_of(path->extension()), extension_of(form))) {
            found.remark = utf8_of(path->filename()) + " is read as a " +
                           (form == memo_form::foxpro ? "FoxPro" : "dBASE") +
                           " memo file, which its content shows it to be";
        }
    } catch (const read_error& failure) {
        found.remark = failure.what();
    }
    return found;
}

} // namespace dialex::table::detail
