#pragma once

#include <dialex/table/detail/dbf_header.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace dialex::table::detail {

/// A .dbt (dBASE III or IV) or .fpt (FoxPro) file.
class memo_file {
public:
    memo_file(const std::filesystem::path& path, const dbf_header& table, std::size_t longest)
        : file_(open_file(path)), name_(path.filename().string()), longest_(longest),
          foxpro_(equal_ignoring_case(path.extension().string(), ".fpt")) {
        if (std::fseek(file_.get(), 0, SEEK_END) != 0) {
            fail_system("cannot read " + name_);
        }
        size_ = static_cast<std::uint64_t>(std::max(std::ftell(file_.get()), 0L));
        std::string head = bytes_at(0, 22);
        head.resize(22);
        const bool dbase_iv = (table.version & 8U) != 0;
        const std::uint64_t declared = foxpro_    ? big_endian(head.substr(6, 2))
                                       : dbase_iv ? little_endian(head.substr(20, 2))
                                                  : 0;
        block_size_ = declared != 0 ? declared : 512;
    }

    /// The caller adds the record and the field to any error.
    [[nodiscard]] std::string read(std::uint64_t block) const {
        if (block > size_ / block_size_ || block * block_size_ >= size_) {
            refuse(fault::damaged, block, "lies past the end of the file");
        }
        const std::uint64_t start = block * block_size_;
        const std::string head = bytes_at(start, 8);
        if (!foxpro_ && !head.starts_with("\xFF\xFF\x08")) {
            return read_to_end_mark(block, start);
        }
        if (head.size() < 8 || (foxpro_ && start < 512)) {
            refuse(fault::damaged, block, "does not hold a memo");
        }
        const std::uint64_t length =
            foxpro_ ? big_endian(head.substr(4)) : little_endian(head.substr(4)) - 8;
        if (length > size_ - start - 8) {
            refuse(fault::damaged, block, "runs past the end of the file");
        }
        check_length(block, length);
        return bytes_at(start + 8, length);
    }

private:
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
        const bool placed = std::fseek(file_.get(), static_cast<long>(offset), SEEK_SET) == 0;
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
    bool foxpro_;
    std::uint64_t size_ = 0;
    std::uint64_t block_size_ = 0;
};

} // namespace dialex::table::detail
