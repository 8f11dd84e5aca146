#pragma once

#include "charset.hpp"
#include "console.hpp"

#include <dialex/table/source.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

/// A file whose start can be looked at first, even when it is a pipe.
class peeking_source final : public dialex::table::source {
public:
    explicit peeking_source(std::unique_ptr<dialex::table::file_source> file)
        : file_(std::move(file)), head_(std::size_t{256} << 10, '\0') {
        head_.resize(file_->read(head_));
    }

    [[nodiscard]] std::string_view head() const noexcept { return head_; }
    [[nodiscard]] std::uint64_t position() const noexcept { return position_; }

    std::size_t read(std::span<char> buffer) override {
        const std::size_t count = position_ < head_.size()
                                      ? head_.copy(buffer.data(), buffer.size(), position_)
                                      : file_->read(buffer);
        position_ += count;
        return count;
    }

private:
    std::unique_ptr<dialex::table::file_source> file_;
    std::string head_;
    std::uint64_t position_ = 0;
};

/// The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one.
inline std::optional<std::string> evident_encoding(std::string_view head) {
    using namespace std::string_view_literals;
    for (const auto& [mark, name] : {std::pair{"\xEF\xBB\xBF"sv, "UTF-8"},
                                     {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                     {"\xFF\xFE"sv, "UTF-16LE"},
                                     {"\xFE\xFF"sv, "UTF-16BE"}}) {
        if (head.starts_with(mark)) {
            return name;
        }
    }
    if (head.size() >= 4 && (head[0] == 0) != (head[1] == 0) && (head[0] == 0) == (head[2] == 0) &&
        (head[1] == 0) == (head[3] == 0)) {
        return head[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
    return std::nullopt;
}

/// Whether bytes that are not UTF-8 outnumber the letters beyond ASCII that are.
inline bool is_mostly_not_utf8(std::string_view head) noexcept {
    std::ptrdiff_t balance = 0;
    while (head.remove_prefix(ascii_prefix(head)), !head.empty()) {
        const bool may_be_cut = head.size() < 4 && is_cut_utf8(head);
        balance += take_character(head).valid ? -1 : may_be_cut ? 0 : 1;
    }
    return balance > 0;
}

/// Delivers text as UTF-8. The bytes before a fault come first, so that its line can be named.
class utf8_source final : public dialex::table::source {
public:
    /// A stray byte becomes U+FFFD, but in UTF-8 that is not stated it is taken for windows-1252.
    /// `name` is for the warning, which is left out if it is empty.
    utf8_source(std::unique_ptr<source> input, charset encoding, bool is_stated, std::string name)
        : input_(std::move(input)), name_(std::move(name)), encoding_(std::move(encoding)),
          decoder_(encoding_.name(), "UTF-8"), is_stated_(is_stated) {}

    /// Whether some letter has come with its accent as a character of its own.
    [[nodiscard]] bool has_separate_accents() const noexcept { return separate_accents_; }

    std::size_t read(std::span<char> buffer) override {
        while (delivered_ == decoded_.size() && !(ended_ && pending_.empty())) {
            decoded_.clear();
            delivered_ = 0;
            decode_more();
        }
        const std::size_t count = decoded_.copy(buffer.data(), buffer.size(), delivered_);
        delivered_ += count;
        return count;
    }

private:
    static constexpr std::size_t longest_character = 8;

    void decode_more() {
        if (pending_.size() < longest_character && !ended_) {
            const std::size_t held = std::string(pending_).copy(bytes_.data(), pending_.size());
            const std::size_t count = input_->read(std::span(bytes_).subspan(held));
            pending_ = {bytes_.data(), held + count};
            ended_ = count == 0;
            bytes_read_ += count;
        }
        const std::size_t before = pending_.size();
        decode_valid_start();
        const bool may_be_cut = pending_.size() < longest_character && !ended_;
        if (pending_.size() == before && before > 0 && !may_be_cut) {
            pass_stray_byte();
        }
        if (ended_ && pending_.empty()) {
            decoder_.finish(decoded_);
        }
        separate_accents_ = separate_accents_ || decoded_.find('\xCC') != decoded_.npos;
    }

    void decode_valid_start() {
        if (encoding_.is_utf8()) {
            const std::size_t valid = utf8_prefix(pending_);
            decoded_ += pending_.substr(0, valid);
            pending_.remove_prefix(valid);
            return;
        }
        decoder_.convert(pending_, decoded_);
    }

    void pass_stray_byte() {
        const std::string byte = "0x" + hex_digits(static_cast<unsigned char>(pending_[0]), 2);
        const bool is_wide = encoding_.name().starts_with("UTF-") && !encoding_.is_utf8();
        if (is_wide) {
            throw dialex::table::read_error(dialex::table::fault::encoding,
                                            "byte " + byte + " is not " + encoding_.name() +
                                                " text");
        }
        if (!is_stated_ && !western_) {
            western_ = charset::named("1252");
        }
        if (!name_.empty()) {
            warn(std::exchange(name_, "") + ": byte " + byte + ", at offset " +
                 std::to_string(bytes_read_ - pending_.size()) + ", is not " + encoding_.name() +
                 (western_
                      ? " text; such bytes are read as windows-1252, and --encoding sets another"
                      : " text; such bytes are read as U+FFFD; is --encoding right?"));
        }
        decoded_ += western_ ? western_->to_utf8(pending_.substr(0, 1)) : replacement_character;
        pending_.remove_prefix(1);
    }

    std::unique_ptr<source> input_;
    std::string name_;
    charset encoding_;
    std::optional<charset> western_;
    converter decoder_;
    bool is_stated_;
    std::string bytes_ = std::string(std::size_t{64} << 10, '\0');
    /// The part of `bytes_` that is not yet decoded.
    std::string_view pending_;
    std::string decoded_;
    std::size_t delivered_ = 0;
    std::uint64_t bytes_read_ = 0;
    bool ended_ = false;
    bool separate_accents_ = false;
};

} // namespace cli
