#pragma once

#include <dialex/table/error.hpp>
#include <dialex/table/items/dump.hpp>
#include <dialex/table/items/item.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <string_view>

/// Tells a dump from CSV in a code page, where byte 254 is a letter: þ, ş, ţ or ю.
namespace dialex::table::detail {

inline bool has_csv_delimiter(std::string_view text) noexcept {
    return text.find_first_of(",;\t|") != npos;
}

/// Whether `test(before, after)` holds for the texts round some byte 254.
template <class Test>
bool some_separator(std::string_view text, Test test) {
    for (std::size_t at = 0; (at = text.find(field_separator, at)) != npos; ++at) {
        if (test(text.substr(0, at), text.substr(at + 1))) {
            return true;
        }
    }
    return false;
}

/// A small letter of any language would not stand by a digit, before a capital or after two.
inline bool is_no_letter(std::string_view before, std::string_view after) noexcept {
    const std::string_view last = last_bytes(before, 2);
    return (!after.empty() &&
            (is_digit(after[0]) || is_upper(after[0]) || after[0] == field_separator)) ||
           (!last.empty() && is_digit(last.back())) ||
           (last.size() == 2 && is_upper(last[0]) && is_upper(last[1]));
}

/// Icelandic has þ only before a vowel, j, r or v.
inline bool is_no_thorn(std::string_view /*before*/, std::string_view after) noexcept {
    return !after.empty() && is_ascii(after[0]) &&
           std::string_view("aeiouyjrv .").find(after[0]) == npos;
}

struct dump_evidence {
    std::string_view first;
    std::size_t items = 0;
    std::size_t with_fields = 0;
    /// Those in which byte 254 can be no letter.
    std::size_t marked = 0;

    explicit dump_evidence(std::string_view head) {
        const dump_framing framing(head);
        while (!head.empty()) {
            const std::string_view text = dump_framing::take(head, framing.end_in(head));
            first = first.empty() ? text : first;
            items += text.empty() ? 0U : 1U;
            with_fields += text.find(field_separator) != npos ? 1U : 0U;
            marked += some_separator(text, is_no_letter) ? 1U : 0U;
        }
    }
};

inline bool is_item_dump(std::string_view head) {
    // UTF-16 has zero bytes, or a byte-order mark that leaves the first key empty.
    if (head.find(field_separator) == npos || head.substr(0, 512).find('\0') != npos) {
        return false;
    }
    const dump_evidence seen(without_utf8_mark(head));
    const std::string_view key = seen.first.substr(0, seen.first.find(field_separator));
    if (key.empty() || key.find_first_of("\r\n\t") != npos) {
        return false;
    }
    const bool may_be_header = has_csv_delimiter(seen.first);
    if (key == seen.first) {
        return !may_be_header && 2 * seen.marked > seen.items;
    }
    if (2 * seen.marked > seen.with_fields) {
        return !may_be_header ||
               (2 * seen.with_fields > seen.items &&
                (!has_csv_delimiter(key) || some_separator(seen.first, is_no_letter)));
    }
    // All is in small letters. As CSV it would be one column, with an odd þ in most rows.
    return !may_be_header && 2 * seen.with_fields > seen.items &&
           std::all_of(key.begin(), key.end(), is_ascii) && some_separator(head, is_no_thorn);
}

} // namespace dialex::table::detail
