#pragma once

#include <dialex/table/dates.hpp>
#include <dialex/table/numbers.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

/// The header of Micromine's data and string files.
namespace dialex::table::detail {

inline bool is_extended_dat(std::string_view head) noexcept {
    return head.starts_with("THIS IS MICROMINE EXTENDED DATA FILE!");
}

/// The line "18  VARIABLES".
struct dat_count_line {
    std::size_t fields = 0;
    /// Up to the first field's line.
    std::size_t size = 0;
    std::string_view line_end;
};

/// Finds it at the start of `text`, or under a title.
inline std::optional<dat_count_line> find_count_line(std::string_view text) noexcept {
    constexpr std::size_t longest = 512;
    text = text.substr(0, longest);
    for (std::string_view rest : {text, skip_bytes(text, text.find('\n') + 1)}) {
        rest = without_leading(rest);
        const int count = take_integer(rest, 1, 5);
        rest = without_leading(rest);
        const bool is_named = take(rest, "VARIABLES");
        rest = without_leading(rest);
        const std::string_view line_end = rest.starts_with('\r') ? "\r\n" : "\n";
        if (count > 0 && is_named && take(rest, line_end)) {
            return {{static_cast<std::size_t>(count), text.size() - rest.size(), line_end}};
        }
    }
    return std::nullopt;
}

/// Ten bytes of name, a letter, three of width, the decimals, and perhaps a bar and the full name.
inline std::optional<stored_field> parse_dat_field(std::string_view line) {
    constexpr std::size_t name_size = 10;
    std::string_view digits = trimmed(skip_bytes(line, name_size + 1).substr(0, 3));
    const int width = take_integer(digits, 1, 3);
    if (width < 0 || !digits.empty() || !is_letter(line[name_size])) {
        return std::nullopt;
    }
    const std::string_view rest = skip_bytes(line, name_size + 4);
    const std::string_view decimals = trimmed(rest.substr(0, rest.find('|')));
    const std::string_view name = trimmed(before_nul(line.substr(0, name_size)));
    const std::string_view more =
        rest.find('|') == npos ? "" : trimmed(before_nul(rest.substr(rest.find('|') + 1)));
    // Some writers put a description there.
    const bool is_full_name = more.starts_with(name) ? more.size() > name_size
                                                     : !more.empty() && name.size() == name_size;
    const char letter = to_upper(line[name_size]);
    stored_field field{.name = std::string(is_full_name ? more : name),
                       .declaration = std::string{letter, '('} + std::to_string(width),
                       .width = static_cast<std::size_t>(width),
                       .blank_is_null = letter != 'C'};
    if (!decimals.empty() && decimals != "0") {
        field.declaration.append(",").append(decimals.substr(0, 3));
    }
    field.declaration += ')';
    if (letter == 'C' || letter == 'N') {
        field.form = letter == 'C' ? storage::characters : storage::digits_or_code;
    } else if ((letter == 'R' && width == 8) || (letter == 'F' && width == 4)) {
        field.form = storage::floating;
    } else if ((letter == 'L' && width == 4) || (letter == 'S' && width == 2)) {
        field.form = storage::integer;
        field.null_mark = least_integer(field.width);
    } else if (letter == 'B' && width == 1) {
        field.form = storage::unsigned_integer;
    }
    return field;
}

inline bool is_standard_dat(std::string_view head) {
    const auto count = find_count_line(head);
    const std::string_view rest = count ? head.substr(count->size) : "";
    return count && parse_dat_field(rest.substr(0, rest.find(count->line_end)));
}

/// The Windows number for an ICU converter's name, such as ibm-5347_P100-1998, or 0.
inline int code_page_of_converter(std::string_view name) noexcept {
    if (equal_ignoring_case(name, "UTF-8")) {
        return 65001;
    }
    const bool ibm = take(name, "ibm-");
    const int number = ibm || take(name, "windows-") ? take_integer(name, 3, 5) : -1;
    if (!ibm || number < 0) {
        return (std::max)(number, 0);
    }
    constexpr std::array<std::pair<int, int>, 14> others{{{878, 20866},
                                                          {912, 28592},
                                                          {915, 28595},
                                                          {923, 28605},
                                                          {943, 932},
                                                          {1162, 874},
                                                          {1168, 21866},
                                                          {1208, 65001},
                                                          {1363, 949},
                                                          {1373, 950},
                                                          {1386, 936},
                                                          {9447, 1255},
                                                          {9448, 1256},
                                                          {9449, 1257}}};
    for (const auto& [theirs, page] : others) {
        if (number == theirs) {
            return page;
        }
    }
    // IBM adds 4096 for the revision of a Windows page that has the euro sign.
    const int base = number >= 5346 && number <= 5354 ? number - 4096 : number;
    const bool same = base == 437 || (base >= 850 && base <= 869) || (base >= 1250 && base <= 1258);
    return same ? base : 0;
}

inline void read_dat_encoding(std::string_view xml, record_layout& layout) {
    constexpr std::string_view attribute = "codepage=";
    const std::size_t at = xml.find(attribute);
    std::string_view name = at == npos ? "" : skip_bytes(xml, at + attribute.size() + 1);
    name = name.substr(0, std::min<std::size_t>(name.find_first_of("\"'"), 60));
    for (const std::string_view start : {"BOCU", "SCSU", "UTF-16", "UTF-32"}) {
        if (equal_ignoring_case(name.substr(0, start.size()), start)) {
            throw read_error(fault::unsupported, "the file's text is in " + std::string(name) +
                                                     ", which is not supported; export it as CSV");
        }
    }
    layout.code_page = code_page_of_converter(name);
    layout.encoding_name = layout.code_page == 0 ? name : "";
}

/// Reads on until the window holds `size` bytes of a header, or the whole file.
inline std::string_view more_header(window& input, std::size_t size, const limits& most) {
    if (size > input.bytes().size() && !input.is_last()) {
        const std::size_t longest = (std::max)(most.row_size, read_size);
        if (size > longest) {
            throw read_error(fault::limit, "the header is longer than the limit of " +
                                               std::to_string(longest) + " bytes");
        }
        input.fill((std::min)(2 * size, longest));
    }
    return input.bytes();
}

/// Where the pages of XML end that open an extended file; 0 in a standard one.
inline std::size_t skip_dat_pages(window& input, const limits& most) {
    constexpr std::size_t page_size = 4096;
    if (!is_extended_dat(input.bytes())) {
        return 0;
    }
    for (std::size_t at = page_size;; at += page_size) {
        const std::string_view head = more_header(input, at + page_size, most);
        if (at >= head.size()) {
            fail_header("is cut short: it has no line that counts the VARIABLES");
        }
        if (find_count_line(head.substr(at))) {
            return at;
        }
    }
}

inline record_layout read_dat_header(window& input, const limits& most) {
    record_layout layout;
    std::size_t at = skip_dat_pages(input, most);
    const auto count = find_count_line(input.bytes().substr(at));
    if (!count) {
        throw read_error(fault::unsupported,
                         "this is not a Micromine file: it has no line that counts the VARIABLES");
    }
    read_dat_encoding(input.bytes().substr(0, at), layout);
    check_limit(count->fields, most.columns, "fields");
    at += count->size;
    while (layout.fields.size() < count->fields) {
        constexpr std::size_t longest_line = 4096;
        const std::string_view rest =
            more_header(input, at + longest_line, most).substr(at, longest_line);
        const std::size_t end = rest.find(count->line_end);
        auto field = end == npos ? std::nullopt : parse_dat_field(rest.substr(0, end));
        if (!field) {
            fail_header("counts " + std::to_string(count->fields) + " fields, but field " +
                        std::to_string(layout.fields.size() + 1) + ", at byte " +
                        std::to_string(at) + ", has no name, type and width");
        }
        field->offset = std::exchange(layout.record_size, layout.record_size + field->width);
        layout.fields.push_back(*std::move(field));
        at += end + count->line_end.size();
    }
    layout.header_size = at;
    layout.record_end = count->line_end;
    layout.record_size += layout.record_end.size();
    return layout;
}

} // namespace dialex::table::detail
