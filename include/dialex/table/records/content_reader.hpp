#pragma once

#include <dialex/table/reader.hpp>
#include <dialex/table/records/companion_files.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/records/stored_text.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace dialex::table::detail {

/// Gives the text or the bytes that a field stands for, from its record or from the memo file. A
/// view that is not into the record lasts until the next call. Errors do not name the cell.
class content_reader {
public:
    found_memos memos;

    std::string_view hold(std::string text) { return held_ = std::move(text); }

    [[nodiscard]] bool holds(std::string_view view) const noexcept {
        return view.data() == held_.data();
    }

    std::string_view raw(const stored_field& field, std::string_view bytes) {
        return field.is_in_memo_file() ? hold(read_memo(bytes).bytes) : bytes;
    }

    /// Unicode comes as UTF-8, and binary data as hexadecimal digits.
    stored_text text(const stored_field& field, std::string_view bytes) {
        stored_text found;
        if (field.form == storage::memo) {
            memo read = read_memo(bytes);
            bytes = hold(std::move(read.bytes));
            found =
                field.is_utf16 ? stored_text{bytes} : counted_text_in(field, bytes, read.is_text);
        } else {
            found = text_in_record(field, bytes);
        }
        if (found.flaw == text_flaw::bad_length) {
            throw read_error(fault::damaged, "its length is more than its width");
        }
        if (found.flaw == text_flaw::binary) {
            found.bytes = hold(hex_text({found.bytes}));
        } else if (field.is_utf16) {
            found.bytes = hold(utf8_of_utf16(found.bytes));
        }
        return found;
    }

    /// The text of a field of fixed width, filled with spaces even where the writer used NULs.
    stored_text padded_text(const stored_field& field, std::string_view bytes) {
        stored_text found = text(field, bytes);
        const std::size_t spaces = field.is_utf16
                                       ? (field.width - utf16_in(field, bytes).bytes.size()) / 2
                                       : field.width - (std::min)(found.bytes.size(), field.width);
        found.bytes = hold(std::string(found.bytes).append(spaces, ' '));
        return found;
    }

private:
    [[nodiscard]] memo read_memo(std::string_view pointer) const {
        return memos.file ? memos.file->read(pointer) : memo{};
    }

    std::string held_;
};

} // namespace dialex::table::detail
