#pragma once

#include <dialex/table/dat/header.hpp>
#include <dialex/table/records.hpp>
#include <dialex/table/source.hpp>

#include <filesystem>
#include <memory>
#include <utility>

namespace dialex::table {

/// Reads Micromine's data and string files (.DAT and .STR), standard or extended.
class dat_reader final : public record_reader {
public:
    explicit dat_reader(const std::filesystem::path& path, const record_options& options = {})
        : dat_reader(open(path), options, path) {}

    /// A .cpg file is looked for beside `path`, if there is one.
    explicit dat_reader(std::unique_ptr<source> input, const record_options& options = {},
                        std::filesystem::path path = {})
        : record_reader(detail::read_dat_header, std::move(input), options, std::move(path)) {}
};

} // namespace dialex::table
