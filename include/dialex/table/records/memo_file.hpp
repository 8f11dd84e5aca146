#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/numbers.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

namespace dialex::table::detail {

constexpr const char* extension_of(memo_form form) noexcept {
    switch (form) {
    case memo_form::foxpro: return ".fpt";
    case memo_form::six: return ".smt";
    case memo_form::advantage: return ".adm";
    default: return ".dbt";
    }
}

struct memo {
    std::string bytes;
    /// False where the file marks it as a picture or an object.
    bool is_text = true;
};

/// A file of blocks, at which a table's records point.
class memo_file {
public:
    /// `expected` is what the table's header suggests. Between dBASE and FoxPro the content
    /// decides.
    memo_file(const std::filesystem::path& path, memo_form expected, std::size_t longest)
        : file_(open_file(path)), name_(utf8_of(path.filename())), longest_(longest),
          form_(expected) {
        const std::int64_t end =
            os::seek(file_.get(), 0, SEEK_END) ? os::position_in(file_.get()) : -1;
        if (end < 0) {
            fail_system("cannot read " + name_);
        }
        size_ = static_cast<std::uint64_t>(end);
        std::string head = bytes_at(0, 22);
        head.resize(22);
        if (form_ != memo_form::six && form_ != memo_form::advantage) {
            form_ = evident_form(head, equal_ignoring_case(utf8_of(path.extension()), ".fpt"));
        }
        block_size_ = block_size_in(head, form_);
    }

    [[nodiscard]] memo_form form() const noexcept { return form_; }

    /// `pointer` is the field's bytes. The caller adds the record and the field to any error.
    [[nodiscard]] memo read(std::string_view pointer) const {
        if (form_ == memo_form::advantage) {
            return read_counted(pointer.substr(0, 4), pointer.substr(4, 4), true);
        }
        if (trimmed(pointer).empty() && (pointer.size() != 4 || pointer == "    ")) {
            return {};
        }
        if (form_ == memo_form::six && pointer.size() == 10) {
            return read_counted(pointer.substr(6), pointer.substr(2, 4), pointer[0] == 1);
        }
        const std::uint64_t block = block_in(pointer);
        return block == 0 ? memo{} : read_block(block);
    }

private:
    static constexpr std::uint64_t header_size = 512;
    static constexpr std::string_view dbase_iv_mark = "\xFF\xFF\x08";

    static std::uint64_t block_size_in(std::string_view head, memo_form form) noexcept {
        const std::uint64_t declared = form == memo_form::dbase_iii ? 0
                                       : form == memo_form::dbase_iv
                                           ? little_endian(head.substr(20, 2))
                                       : form == memo_form::six ? little_endian(head.substr(4, 4))
                                                                : big_endian(head.substr(6, 2));
        return declared != 0 ? declared : form == memo_form::advantage ? 8 : 512;
    }

    [[nodiscard]] memo_form evident_form(std::string_view head, bool is_named_fpt) const {
        const auto first_block = [&](memo_form form) {
            const std::uint64_t size = block_size_in(head, form);
            return bytes_at((header_size + size - 1) / size * size, 8);
        };
        if (first_block(memo_form::dbase_iv).starts_with(dbase_iv_mark)) {
            return memo_form::dbase_iv;
        }
        const std::string first = first_block(memo_form::foxpro);
        const bool is_foxpro_block = first.size() == 8 && big_endian(first.substr(0, 4)) <= 2 &&
                                     big_endian(first.substr(4)) - 1 < size_;
        const std::uint64_t block_size = big_endian(head.substr(6, 2));
        const std::uint64_t next_free = big_endian(head.substr(0, 4));
        if (is_foxpro_block ||
            (block_size != 0 &&
             (is_named_fpt || next_free == (size_ + block_size - 1) / block_size))) {
            return memo_form::foxpro;
        }
        const bool is_dbase = !is_named_fpt || (!first.empty() && first[0] != 0);
        return form_ == memo_form::foxpro && is_dbase ? memo_form::dbase_iii : form_;
    }

    static std::uint64_t block_in(std::string_view pointer) {
        if (pointer.size() == 4) {
            return little_endian(pointer);
        }
        const std::string_view digits = before_nul(trimmed(pointer));
        std::uint64_t block = 0;
        const char* const end = digits.data() + digits.size();
        const auto result = std::from_chars(digits.data(), end, block);
        if (result.ec != std::errc{} || result.ptr != end) {
            throw read_error(fault::damaged, excerpt(pointer) + " is not a memo's block number");
        }
        return block;
    }

    [[nodiscard]] std::uint64_t start_of(std::uint64_t block) const {
        if (block > size_ / block_size_ || block * block_size_ >= size_) {
            refuse(fault::damaged, block, "lies past the end of the file");
        }
        return block * block_size_;
    }

    /// A memo whose length is in the record.
    [[nodiscard]] memo read_counted(std::string_view block_bytes, std::string_view length_bytes,
                                    bool is_text) const {
        const std::uint64_t block = little_endian(block_bytes);
        const std::uint64_t length = little_endian(length_bytes);
        if (block == 0 && length != 0) {
            refuse(fault::damaged, block, "does not hold a memo");
        }
        return length == 0 ? memo{} : memo{content(block, start_of(block), length), is_text};
    }

    [[nodiscard]] memo read_block(std::uint64_t block) const {
        const bool foxpro = form_ == memo_form::foxpro;
        const std::uint64_t start = start_of(block);
        const std::string head = bytes_at(start, 8);
        if (!foxpro && !head.starts_with(dbase_iv_mark)) {
            return {read_to_end_mark(block, start)};
        }
        if (head.size() < 8 || (foxpro && start < header_size)) {
            refuse(fault::damaged, block, "does not hold a memo");
        }
        const std::uint64_t length =
            foxpro ? big_endian(head.substr(4)) : little_endian(head.substr(4)) - 8;
        return {content(block, start + 8, length), !foxpro || big_endian(head.substr(0, 4)) == 1};
    }

    [[nodiscard]] std::string content(std::uint64_t block, std::uint64_t start,
                                      std::uint64_t length) const {
        if (length > size_ - start) {
            refuse(fault::damaged, block, "runs past the end of the file");
        }
        check_length(block, length);
        return bytes_at(start, length);
    }

    [[nodiscard]] std::string read_to_end_mark(std::uint64_t block, std::uint64_t start) const {
        std::string text;
        for (std::size_t end = npos; end == npos;) {
            const std::string more = bytes_at(start + text.size(), 512);
            if (more.empty()) {
                refuse(fault::damaged, block, "runs past the end of the file");
            }
            end = more.find('\x1A');
            text.append(more, 0, end);
            check_length(block, text.size());
        }
        return text;
    }

    [[nodiscard]] std::string bytes_at(std::uint64_t offset, std::size_t count) const {
        std::string bytes(count, '\0');
        const bool placed = os::seek(file_.get(), static_cast<std::int64_t>(offset));
        bytes.resize(placed ? std::fread(bytes.data(), 1, count, file_.get()) : 0);
        if (!placed || std::ferror(file_.get()) != 0) {
            fail_system("cannot read " + name_);
        }
        return bytes;
    }

    void check_length(std::uint64_t block, std::uint64_t length) const {
        if (length > longest_) {
            refuse(fault::limit, block,
                   "is longer than the limit of " + std::to_string(longest_) + " bytes");
        }
    }

    [[noreturn]] void refuse(fault cause, std::uint64_t block, const std::string& why) const {
        throw read_error(cause, "block " + std::to_string(block) + " of " + name_ + " " + why);
    }

    file_handle file_;
    std::string name_;
    std::size_t longest_;
    memo_form form_;
    std::uint64_t size_ = 0;
    std::uint64_t block_size_ = 0;
};

} // namespace dialex::table::detail
