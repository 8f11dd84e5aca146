#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace dialex::table::detail {

/// Reads a header from the start of a window that has been filled once, and consumes nothing.
using header_reader = record_layout (*)(window& input, const limits& most);

struct stored_record {
    std::string_view bytes;
    /// From 1, with the deleted ones.
    std::uint64_t number = 0;
    bool deleted = false;
};

/// Cuts a file into its records, and checks their marks and their count.
class record_stream {
public:
    record_stream(std::unique_ptr<source> input, header_reader read_header, const limits& most)
        : input_(std::move(input)) {
        input_.fill(read_size);
        layout_ = read_header(input_, most);
        check_limit(layout_.record_size, (std::max)(most.row_size, read_size), "bytes in a record");
        input_.consume((std::min)(layout_.header_size, input_.bytes().size()));
        fill();
    }

    [[nodiscard]] const record_layout& layout() const noexcept { return layout_; }

    /// The bytes that have been read ahead, from the start of the next record.
    [[nodiscard]] std::string_view ahead() const noexcept { return input_.bytes(); }

    /// False at the end, or if reading on would move earlier records and `may_move` is false.
    bool next(stored_record& record, bool may_move) {
        const std::string_view rest = input_.bytes();
        const std::size_t size = layout_.record_size;
        const bool is_plain =
            rest.size() > size &&
            (layout_.records ? read_ < *layout_.records && has_mark(rest, layout_.live_marks)
                             : !layout_.record_end.empty() &&
                                   rest.substr(0, size).ends_with(layout_.record_end));
        if (!is_plain) {
            return next_with_care(record, may_move);
        }
        record.bytes = {rest.data(), size};
        record.number = ++read_;
        record.deleted = false;
        input_.consume(size);
        return true;
    }

private:
    [[DIALEX_DETAIL_NOINLINE]] bool next_with_care(stored_record& record, bool may_move) {
        if (input_.bytes().size() <= layout_.record_size && !input_.is_last()) {
            if (!may_move) {
                return false;
            }
            fill();
        }
        const std::string_view bytes = input_.bytes().substr(0, layout_.record_size);
        if (layout_.records ? read_ >= *layout_.records && ends_count(bytes) : ends_file(bytes)) {
            return false;
        }
        record = {bytes, ++read_, has_mark(bytes, layout_.deleted_marks)};
        check(record);
        deleted_ += record.deleted ? 1 : 0;
        input_.consume(bytes.size());
        return true;
    }

    void fill() { input_.fill((std::max)(read_size, layout_.record_size + 1)); }

    static bool has_mark(std::string_view bytes, std::string_view marks) noexcept {
        return !bytes.empty() && !marks.empty() &&
               (bytes[0] == marks.front() || bytes[0] == marks.back());
    }

    [[nodiscard]] std::string offset_after(std::uint64_t records) const {
        return std::to_string(layout_.header_size + records * layout_.record_size);
    }

    /// Litter after the last record is common; one more whole record means a stale count.
    [[nodiscard]] bool ends_count(std::string_view rest) const {
        const std::uint64_t count = layout_.records.value_or(0);
        const std::uint64_t live = read_ - deleted_;
        const bool deleted = has_mark(rest, layout_.deleted_marks);
        const bool is_litter = layout_.count_may_omit_deleted ? rest.find_first_not_of('\0') == npos
                                                              : rest.starts_with('\0');
        const bool follows = rest.size() == layout_.record_size && !is_litter &&
                             (deleted || has_mark(rest, layout_.live_marks));
        if (follows && layout_.count_may_omit_deleted && (deleted || live < count)) {
            return false;
        }
        if (follows || (read_ != count && live != count)) {
            throw read_error(fault::damaged, "the header counts " + std::to_string(count) +
                                                 " records, but another follows at byte " +
                                                 offset_after(follows ? read_ : count));
        }
        return true;
    }

    [[nodiscard]] bool ends_file(std::string_view rest) const noexcept {
        if (layout_.record_end.empty()) {
            return rest.empty() || rest[0] == '\x1A';
        }
        return rest.size() < layout_.record_size &&
               rest.find_first_not_of(std::string_view("\x1A\r\n\0", 4)) == npos;
    }

    void check(const stored_record& record) const {
        const std::string_view bytes = record.bytes;
        const std::string_view line_end = layout_.record_end;
        const bool whole = bytes.size() == layout_.record_size;
        std::string why;
        if (!line_end.empty()) {
            // The last line may lack its end.
            const std::size_t size = layout_.record_size - line_end.size();
            const std::string_view end = skip_bytes(bytes, size);
            if (end == line_end || (bytes.size() >= size && !bytes.ends_with(line_end) &&
                                    (end.empty() || (end == "\x1A" && ahead() == bytes)))) {
                return;
            }
            why = whole ? "its line does not end after the " + std::to_string(size) +
                              " bytes that the fields take"
                        : "the file is cut short";
        } else if (whole && (record.deleted || has_mark(bytes, layout_.live_marks))) {
            return;
        } else if (whole && bytes[0] != '\x1A') {
            why = "it starts with 0x" + hex_text({bytes.substr(0, 1)}) +
                  ", which is no deletion mark: " +
                  (layout_.memos == memo_form::advantage
                       ? "the table is damaged, or encrypted, which is not supported"
                       : "the header's sizes do not fit the data");
        } else {
            why = "the file is cut short: the header counts " +
                  std::to_string(layout_.records.value_or(0)) + " records";
        }
        throw read_error(fault::damaged, "record " + std::to_string(record.number) + ", at byte " +
                                             offset_after(record.number - 1) + ": " + why);
    }

    window input_;
    record_layout layout_;
    std::uint64_t read_ = 0;
    std::uint64_t deleted_ = 0;
};

} // namespace dialex::table::detail
