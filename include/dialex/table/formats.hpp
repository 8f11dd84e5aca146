#pragma once

#include <dialex/table/adt.hpp>
#include <dialex/table/csv.hpp>
#include <dialex/table/dat.hpp>
#include <dialex/table/dbf.hpp>
#include <dialex/table/gslib.hpp>
#include <dialex/table/items.hpp>
#include <dialex/table/items/recognition.hpp>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace dialex::table {

enum class format : std::uint8_t { csv, dbf, adt, dat, gslib, items };

// So that the name of a data type is still found from this namespace.
using dialex::name_of;

constexpr std::string_view name_of(format kind) noexcept {
    switch (kind) {
    case format::csv: return "CSV";
    case format::dbf: return "DBF";
    case format::adt: return "ADT";
    case format::dat: return "Micromine";
    case format::gslib: return "GSLIB";
    case format::items: return "MultiValue";
    }
    return {};
}

/// The format that a file's first bytes show, or else `csv`. Give it 64 KiB, or the whole file.
inline format format_of(std::string_view head) {
    if (detail::is_adt(head)) {
        return format::adt;
    }
    if (detail::is_extended_dat(head) || detail::is_standard_dat(head)) {
        return format::dat;
    }
    return looks_like_dbf(head)         ? format::dbf
           : detail::is_item_dump(head) ? format::items
           : detail::is_gslib(head)     ? format::gslib
                                        : format::csv;
}

/// The reader for `dbf`, `adt` or `dat`. Memo and .cpg files are looked for beside `path`.
inline std::unique_ptr<record_reader> open_records(format kind, std::unique_ptr<source> input,
                                                   const record_options& options = {},
                                                   const std::filesystem::path& path = {}) {
    switch (kind) {
    case format::dbf: return std::make_unique<dbf_reader>(std::move(input), options, path);
    case format::adt: return std::make_unique<adt_reader>(std::move(input), options, path);
    case format::dat: return std::make_unique<dat_reader>(std::move(input), options, path);
    default:
        throw read_error(fault::unsupported,
                         "a " + std::string(name_of(kind)) + " file has no records of one size");
    }
}

} // namespace dialex::table
