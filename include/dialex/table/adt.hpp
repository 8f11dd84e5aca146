#pragma once

#include <dialex/table/adt/header.hpp>
#include <dialex/table/records.hpp>
#include <dialex/table/source.hpp>

#include <filesystem>
#include <memory>
#include <utility>

namespace dialex::table {

/// Reads Advantage's own tables. Compile Advantage expressions for them with `table_type::adt`.
class adt_reader final : public record_reader {
public:
    explicit adt_reader(const std::filesystem::path& path, const record_options& options = {})
        : adt_reader(open(path), options, path) {}

    /// The .adm and .cpg files are looked for beside `path`, if there is one.
    explicit adt_reader(std::unique_ptr<source> input, const record_options& options = {},
                        std::filesystem::path path = {})
        : record_reader(detail::read_adt_header, std::move(input), options, std::move(path)) {}
};

} // namespace dialex::table
