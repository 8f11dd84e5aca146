#pragma once

#include "byte_buffer.hpp"
#include "byte_decoder.hpp"
#include "charset.hpp"
#include "console.hpp"
#include "system.hpp"

#include <dialex/table/source.hpp>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

/// As a file does, it fills the buffer unless it ends.
class standard_input final : public dialex::table::source {
public:
    std::size_t read(std::span<char> buffer) override {
        std::size_t filled = 0;
        while (filled < buffer.size() && !has_ended_) {
            const system::transfer got = system::read_input(buffer.subspan(filled));
            if (!got.fault.empty()) {
                throw dialex::table::read_error(dialex::table::fault::unreadable,
                                                "cannot read the file: " + got.fault);
            }
            filled += got.count;
            has_ended_ = got.count == 0;
        }
        return filled;
    }

private:
    bool has_ended_ = false;
};

/// A file whose start can be looked at first, even when it is a pipe.
class peeking_source final : public dialex::table::source {
public:
    explicit peeking_source(std::unique_ptr<source> file)
        : file_(std::move(file)), head_(std::size_t{256} << 10, '\0') {
        head_.resize(file_->read(head_));
    }

    [[nodiscard]] std::string_view head() const noexcept { return head_; }
    [[nodiscard]] std::uint64_t position() const noexcept { return position_; }

    std::size_t read(std::span<char> buffer) override {
        const std::uint64_t at = position_;
        const std::size_t count =
            at < head_.size() ? head_.copy(buffer.data(), buffer.size(), at) : file_->read(buffer);
        position_ += count;
        return count;
    }

private:
    std::unique_ptr<source> file_;
    std::string head_;
    /// One thread may ask while another reads.
    std::atomic<std::uint64_t> position_ = 0;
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
/// What it notices counts only once `reach` has passed the place, since it may be read ahead.
class utf8_source final : public dialex::table::source {
public:
    /// A stray byte becomes U+FFFD, but in UTF-8 that is not stated it is taken for windows-1252.
    /// `name` is for the warning, which is left out if it is empty.
    utf8_source(std::unique_ptr<source> input, charset encoding, bool is_stated, std::string name)
        : input_(std::move(input)), name_(std::move(name)), encoding_(std::move(encoding)),
          decoder_(encoding_.name(), "UTF-8"), is_stated_(is_stated) {
        if (encoding_.is_single_byte()) {
            table_ = byte_decoder::like(decoder_);
        }
    }

    /// Whether it is sure to deliver nothing but valid UTF-8. iconv lets more through from UCS-4.
    [[nodiscard]] bool is_strict() const noexcept {
        return encoding_.is_utf8() || encoding_.is_single_byte() ||
               encoding_.name().starts_with("UTF-16");
    }

    /// Whether some letter has come with its accent as a character of its own.
    [[nodiscard]] bool has_separate_accents() const noexcept { return reached_ > accents_at_; }

    /// Notes that `count` more bytes have been used. Another thread may be reading meanwhile.
    void reach(std::size_t count) {
        const std::uint64_t before = std::exchange(reached_, reached_ + count);
        if (const std::uint64_t at = warning_at_; before <= at && at < reached_) {
            warn(warning_);
        }
    }

    std::size_t read(std::span<char> buffer) override {
        while (decoded_.empty() && !(ended_ && pending_.empty())) {
            decode_more();
        }
        const std::size_t count = decoded_.copy(buffer.data(), buffer.size());
        decoded_.remove_prefix(count);
        delivered_ += count;
        return count;
    }

private:
    static constexpr std::size_t longest_character = 8;
    static constexpr std::uint64_t nowhere = UINT64_MAX;

    void decode_more() {
        if (pending_.size() < longest_character && !ended_) {
            const std::size_t held = std::string(pending_).copy(bytes_.data(), pending_.size());
            const std::size_t count = input_->read(std::span(bytes_).subspan(held));
            pending_ = {bytes_.data(), held + count};
            ended_ = count == 0;
            bytes_read_ += count;
        }
        const std::string_view before = pending_;
        converted_.cut_to(0);
        decode_valid_start();
        const std::string_view valid = before.substr(0, before.size() - pending_.size());
        const bool may_be_cut = pending_.size() < longest_character && !ended_;
        if (valid.empty() && !before.empty() && !may_be_cut) {
            pass_stray_byte();
        }
        if (std::string held_back; ended_ && pending_.empty()) {
            decoder_.finish(held_back);
            converted_ += held_back;
        }
        decoded_ = encoding_.is_utf8() && !valid.empty() ? valid : converted_.view();
        if (accents_at_ == nowhere && decoded_.find('\xCC') != decoded_.npos) {
            accents_at_ = delivered_;
        }
    }

    /// UTF-8 stays where it is.
    void decode_valid_start() {
        if (encoding_.is_utf8()) {
            pending_.remove_prefix(utf8_prefix(pending_));
        } else if (table_) {
            table_->convert(pending_, converted_);
        } else {
            scratch_.clear();
            decoder_.convert(pending_, scratch_);
            converted_ += scratch_;
        }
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
            warning_ =
                std::exchange(name_, "") + ": byte " + byte + ", at offset " +
                std::to_string(bytes_read_ - pending_.size()) + ", is not " + encoding_.name() +
                (western_
                     ? " text; such bytes are read as windows-1252, and --encoding sets another"
                     : " text; such bytes are read as U+FFFD; is --encoding right?");
            warning_at_ = delivered_;
        }
        converted_ += western_ ? western_->to_utf8(pending_.substr(0, 1)) : replacement_character;
        pending_.remove_prefix(1);
    }

    std::unique_ptr<source> input_;
    std::string name_;
    charset encoding_;
    std::optional<charset> western_;
    converter decoder_;
    std::optional<byte_decoder> table_;
    bool is_stated_;
    std::string bytes_ = std::string(std::size_t{64} << 10, '\0');
    /// The part of `bytes_` that is not yet decoded.
    std::string_view pending_;
    /// What is decoded and not yet delivered, in `bytes_` or `converted_`.
    std::string_view decoded_;
    byte_buffer converted_;
    std::string scratch_;
    std::uint64_t bytes_read_ = 0;
    bool ended_ = false;
    std::string warning_;
    // These count the bytes of UTF-8.
    std::uint64_t delivered_ = 0;
    std::uint64_t reached_ = 0;
    std::atomic<std::uint64_t> warning_at_ = nowhere;
    std::atomic<std::uint64_t> accents_at_ = nowhere;
};

} // namespace cli
