#pragma once

#include <dialex/table/dbf/header.hpp>
#include <dialex/table/records.hpp>
#include <dialex/table/source.hpp>

#include <filesystem>
#include <memory>
#include <string_view>
#include <utility>

namespace dialex::table {

using dbf_options = record_options;

/// Whether a file that starts with these bytes is for `dbf_reader` to read or refuse.
inline bool looks_like_dbf(std::string_view head) noexcept {
    using detail::byte_of;
    constexpr std::string_view zeros("\0\0", 2);
    return detail::is_adt(head) || detail::is_dbase_ii(head) || detail::has_dbf_shape(head) ||
           (head.size() >= 12 && detail::is_dbf_version(head[0]) && byte_of(head[2]) <= 12 &&
            byte_of(head[3]) <= 31 && head.substr(12, 20).find(zeros) != head.npos);
}

/// Reads dBASE III, IV and 7, Clipper, Harbour, FoxPro and Visual FoxPro tables.
class dbf_reader final : public record_reader {
public:
    explicit dbf_reader(const std::filesystem::path& path, const dbf_options& options = {})
        : dbf_reader(open(path), options, path) {}

    /// The memo and .cpg files are looked for beside `path`, if there is one.
    explicit dbf_reader(std::unique_ptr<source> input, const dbf_options& options = {},
                        std::filesystem::path path = {})
        : record_reader(detail::read_dbf_header, std::move(input), options, std::move(path)) {}
};

} // namespace dialex::table
