#pragma once

#include <dialex/table/adt/header.hpp>
#include <dialex/table/dbf/fields.hpp>
#include <dialex/table/dbf/languages.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dialex::table::detail {

inline constexpr std::size_t dbf_prefix_size = 32;

inline bool is_dbf_version(char first) noexcept {
    constexpr std::string_view known =
        "\x02\x03\x04\x05\x30\x31\x32\x43\x63\x7B\x83\x8B\x8C\x8E\xB3\xCB\xE5\xEB\xF5\xFB";
    return known.find(first) != npos;
}

/// Whether the header's own sizes show a DBF, whatever its version and date.
inline bool has_dbf_shape(std::string_view head) noexcept {
    if (head.size() < 65 || !is_letter(head[32]) || head[42] != 0 || !is_upper(head[43])) {
        return false;
    }
    const std::size_t size = little_endian(head.substr(8, 2));
    for (std::size_t at = 64; at < size && at < head.size(); at += 32) {
        if (head[at] == '\r') {
            return head[at - 22] == 0;
        }
    }
    return false;
}

/// Its descriptors start at byte 8, where later versions have sizes and zeros.
inline bool is_dbase_ii(std::string_view head) noexcept {
    return head.size() > 24 && head[0] == 2 && is_letter(head[8]) &&
           (head[19] == 'C' || head[19] == 'N' || head[19] == 'L');
}

/// Refuses the relatives of DBF that have another layout.
inline void check_dbf_format(std::string_view head) {
    const auto refuse = [](const char* why) { throw read_error(fault::unsupported, why); };
    if (is_adt(head)) {
        refuse("this is an Advantage ADT table, not a DBF");
    }
    if (is_dbase_ii(head)) {
        refuse("this is a dBASE II table, which is not supported");
    }
    if (head.size() <= dbf_prefix_size) {
        fail_header("is cut short: the file has " + std::to_string(head.size()) + " bytes");
    }
    if (!is_dbf_version(head[0]) && !has_dbf_shape(head)) {
        refuse("this is not a DBF table: byte 0 is not a dBASE or FoxPro version");
    }
    constexpr std::string_view six_encrypted = "\x06\x86\xE6\xF6";
    if (head[15] == 1 || six_encrypted.find(head[0]) != npos) {
        refuse("the table is encrypted, which is not supported");
    }
}

inline dbf_family family_of(std::string_view head) noexcept {
    if (head[0] >= 0x30 && head[0] <= 0x32) {
        return dbf_family::visual_foxpro;
    }
    // Some dBASE IV tables have the same version, and a field's type where level 7 has a name.
    const bool has_short_descriptor = head.size() > 43 && head[43] != 0;
    return (byte_of(head[0]) & 7U) == 4 && !has_short_descriptor ? dbf_family::dbase_7
                                                                 : dbf_family::dbase;
}

inline memo_form memo_form_of(char version, dbf_family family) noexcept {
    if (family == dbf_family::visual_foxpro || version == '\xF5') {
        return memo_form::foxpro;
    }
    return version == '\xE5'              ? memo_form::six
           : (byte_of(version) & 8U) != 0 ? memo_form::dbase_iv
                                          : memo_form::dbase_iii;
}

/// Where a table's records lie.
struct record_grid {
    std::size_t start = 0;
    std::size_t size = 0;
    std::uint64_t count = 0;

    [[nodiscard]] std::uint64_t end() const noexcept { return start + count * size; }

    /// Whether each record in view starts with one of `marks`, and none is known to be missing.
    [[nodiscard]] bool suits(const window& input, std::string_view marks) const noexcept {
        const std::string_view head = input.bytes();
        for (std::uint64_t at = start; at < end() && at < head.size(); at += size) {
            if (marks.find(head[at]) == npos) {
                return false;
            }
        }
        return end() <= head.size() || !input.is_last();
    }
};

/// Writers miscount the deletion mark, the end of the fields and FoxPro's link to its database.
/// Other sizes are taken only if every record in view, and the file's end, bear them out.
inline std::optional<record_grid> evident_grid(const window& input, record_grid declared,
                                               std::size_t fields_end, std::size_t needed) {
    const std::string_view head = input.bytes();
    const std::size_t marked = head.find_first_not_of(std::string_view("\r\0", 2), fields_end);
    for (const std::size_t start : {declared.start, (std::min)(marked, head.size())}) {
        for (const std::size_t size : {(std::max)(declared.size, needed), needed}) {
            const record_grid grid{start, size, declared.count};
            if (grid.suits(input, " *") &&
                (grid.end() >= head.size() || head[grid.end()] == '\x1A')) {
                return grid;
            }
        }
    }
    return std::nullopt;
}

/// `needed` is the size of the fields and the deletion mark.
inline void settle_sizes(record_layout& layout, const window& input, std::size_t fields_end,
                         std::size_t needed) {
    // Leaving out the mark is a habit of some writers, and needs no warning.
    layout.record_size += layout.record_size + 1 == needed ? 1 : 0;
    const record_grid declared{layout.header_size, layout.record_size, layout.records.value_or(0)};
    if (declared.size >= needed && declared.suits(input, {" *\0", 3})) {
        return;
    }
    if (const auto grid = evident_grid(input, declared, fields_end, needed)) {
        layout.header_size = grid->start;
        layout.record_size = grid->size;
        layout.doubts.push_back("the header declares records of " + std::to_string(declared.size) +
                                " bytes from byte " + std::to_string(declared.start) +
                                ", but they have " + std::to_string(grid->size) + " from byte " +
                                std::to_string(grid->start) + ", and are read so");
    } else if (declared.size < needed) {
        fail_header("gives a record " + std::to_string(declared.size) +
                    " bytes (at byte 10), but its fields need " + std::to_string(needed));
    }
}

/// A writer that cannot seek, or was stopped, leaves the count at 0.
inline void settle_count(record_layout& layout, std::string_view head) {
    const std::string_view first = skip_bytes(head, layout.header_size);
    if (layout.records == 0U && first.size() >= layout.record_size &&
        (first[0] == ' ' || first[0] == '*')) {
        layout.records.reset();
        layout.doubts.emplace_back("the header counts 0 records, but some follow, and are read");
    }
}

inline record_layout read_dbf_header(window& input, const limits& most) {
    check_dbf_format(input.bytes());
    record_layout layout;
    layout.header_size = little_endian(input.bytes().substr(8, 2));
    const std::string_view head = whole_header(input, layout.header_size);
    const dbf_family family = family_of(head);
    const bool level_7 = family == dbf_family::dbase_7;
    layout.records = little_endian(head.substr(4, 4));
    layout.record_size = little_endian(head.substr(10, 2));
    layout.live_marks = {" \0", 2};
    layout.deleted_marks = "*";
    layout.memos = memo_form_of(head[0], family);
    const int driver_page = level_7 ? code_page_of_driver(head.substr(dbf_prefix_size)) : 0;
    layout.code_page = driver_page != 0 ? driver_page : code_page_of(byte_of(head[29]));

    std::vector<dbf_descriptor> descriptors;
    const std::size_t entry_size = level_7 ? 48 : 32;
    std::size_t at = level_7 ? 68 : dbf_prefix_size;
    const auto ends_list = [&] { return head[at] == '\r' || (head[at] == 0 && head[at + 1] == 0); };
    for (; at + entry_size <= layout.header_size && !ends_list(); at += entry_size) {
        descriptors.push_back(parse_descriptor(head.substr(at, entry_size), family));
    }
    // Any byte will do to end the fields, if it is the header's last.
    if (at > layout.header_size ||
        (at + 1 < layout.header_size && head[at] != '\r' && head[at] != 0)) {
        fail_header("gives its own size as " + std::to_string(layout.header_size) +
                    " (at byte 8), which is not where its fields end");
    }
    check_limit(descriptors.size(), most.columns, "fields");
    widen_long_texts(descriptors, layout.record_size);
    layout.fields = place_fields(descriptors, family);
    std::size_t needed = 1;
    for (const dbf_descriptor& field : descriptors) {
        needed += field.width;
    }
    settle_sizes(layout, input, at, needed);
    settle_count(layout, head);
    return layout;
}

} // namespace dialex::table::detail
