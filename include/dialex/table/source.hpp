#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/error.hpp>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace dialex::table {

/// Where a reader gets its bytes. Derive from it to decompress or to convert a character set.
class source {
public:
    source() = default;
    source(const source&) = delete;
    source& operator=(const source&) = delete;
    virtual ~source() = default;

    /// Fills the start of `buffer` and returns the count, which is 0 only at the end.
    /// Reports a failure by throwing `read_error`.
    virtual std::size_t read(std::span<char> buffer) = 0;
};

/// Bytes that are already in memory.
class memory_source final : public source {
public:
    explicit memory_source(std::string bytes) : bytes_(std::move(bytes)) {}

    std::size_t read(std::span<char> buffer) override {
        const std::size_t count = bytes_.copy(buffer.data(), buffer.size(), position_);
        position_ += count;
        return count;
    }

private:
    std::string bytes_;
    std::size_t position_ = 0;
};

namespace detail {

namespace os = dialex::detail::os;

struct file_closer {
    void operator()(std::FILE* file) const noexcept { static_cast<void>(std::fclose(file)); }
};
using file_handle = std::unique_ptr<std::FILE, file_closer>;

[[noreturn]] inline void fail_system(const std::string& action) {
    throw read_error(fault::unreadable, action + ": " + std::generic_category().message(errno));
}

/// A path in UTF-8, as names and messages are. On Windows `string()` would use a code page.
inline std::string utf8_of(const std::filesystem::path& path) {
    const std::u8string spelt = path.u8string();
    return {spelt.begin(), spelt.end()};
}

inline std::filesystem::path path_of(std::string_view utf8) {
    return std::u8string(utf8.begin(), utf8.end());
}

inline file_handle open_file(const std::filesystem::path& path) {
    file_handle file(os::open_to_read(path));
    if (!file) {
        fail_system("cannot open " + utf8_of(path.filename()));
    }
    return file;
}

constexpr std::string_view without_utf8_mark(std::string_view text) noexcept {
    return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

/// The bytes of a source that have been read and not yet used.
class window {
public:
    explicit window(std::unique_ptr<source> input) : input_(std::move(input)) {}

    [[nodiscard]] std::string_view bytes() const noexcept {
        return {(borrowed_ != nullptr ? borrowed_ : buffer_.data()) + begin_, end_ - begin_};
    }
    /// Whether nothing follows `bytes()`.
    [[nodiscard]] bool is_last() const noexcept { return last_; }

    void consume(std::size_t count) noexcept { begin_ += count; }
    void keep_first(std::size_t count) noexcept { end_ = begin_ + count; }

    /// Holds a copy of `bytes`, in place of what it has.
    void hold(std::string_view bytes) {
        buffer_.resize((std::max)(buffer_.size(), bytes.size()));
        begin_ = 0;
        end_ = bytes.copy(buffer_.data(), bytes.size());
    }

    /// The same without a copy, for a window that has no source.
    void borrow(std::string_view bytes) noexcept {
        borrowed_ = bytes.data();
        begin_ = 0;
        end_ = bytes.size();
    }

    /// Reads until `count` bytes are held or the source ends. Earlier views are invalidated.
    void fill(std::size_t count) {
        std::char_traits<char>::move(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
        end_ -= std::exchange(begin_, 0);
        while (end_ < count && !last_) {
            if (end_ == buffer_.size()) {
                // Fresh pages are slow to touch, so a large source soon gets its whole buffer.
                buffer_.reserve((std::min)(count, 512 * end_) + 4096);
                buffer_.resize((std::min)(count, 2 * end_ + 4096));
            }
            const std::size_t room = (std::min)(count, buffer_.size()) - end_;
            const std::size_t got = input_->read({buffer_.data() + end_, room});
            end_ += got;
            last_ = got == 0;
        }
    }

private:
    std::unique_ptr<source> input_;
    std::string buffer_;
    const char* borrowed_ = nullptr;
    std::size_t begin_ = 0;
    std::size_t end_ = 0;
    bool last_ = false;
};

/// Small enough to stay in cache between being read and being decoded.
inline constexpr std::size_t read_size = std::size_t{256} << 10;

} // namespace detail

class file_source final : public source {
public:
    explicit file_source(const std::filesystem::path& path)
        : owned_(detail::open_file(path)), file_(owned_.get()) {}

    /// Reads a stream that the caller closes, such as `stdin`. It is left in binary mode.
    explicit file_source(std::FILE* stream) noexcept : file_(stream) {
        detail::os::read_as_bytes(stream);
    }

    std::size_t read(std::span<char> buffer) override {
        const std::size_t count =
            std::feof(file_) != 0 ? 0 : std::fread(buffer.data(), 1, buffer.size(), file_);
        if (std::ferror(file_) != 0) {
            detail::fail_system("cannot read the file");
        }
        return count;
    }

private:
    detail::file_handle owned_;
    std::FILE* file_;
};

/// `path` if it exists, else the first file beside it whose name differs only in ASCII case.
inline std::optional<std::filesystem::path> find_in_any_case(const std::filesystem::path& path) {
    namespace fs = std::filesystem;
    std::error_code failure;
    if (fs::exists(path, failure)) {
        return path;
    }
    std::optional<fs::path> found;
    for (fs::directory_iterator entry(path.has_parent_path() ? path.parent_path() : ".", failure);
         entry != fs::directory_iterator(); entry.increment(failure)) {
        const fs::path& other = entry->path();
        if (detail::equal_ignoring_case(detail::utf8_of(other.filename()),
                                        detail::utf8_of(path.filename())) &&
            (!found || other < *found)) {
            found = other;
        }
    }
    return found;
}

} // namespace dialex::table
