#pragma once

#include "charset.hpp"
#include "console.hpp"
#include "marks.hpp"
#include "record_encoding.hpp"
#include "sources.hpp"
#include "unicode.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

/// Whether text in it can stand beside the bytes of marks.
inline bool leaves_room_for_marks(const charset& encoding) noexcept {
    return encoding.is_utf8() || encoding.is_single_byte();
}

/// The encoding of the text between a file's raw marks. Such a file declares none, and is read
/// unconverted. It warns, once, where windows-1252 is a guess.
class marked_encoding {
public:
    marked_encoding(std::string sample, std::string name, const std::optional<std::string>& stated)
        : name_(std::move(name)), is_stated_(stated.has_value()) {
        std::erase_if(sample, mark_spelling::is_mark);
        if (stated || is_mostly_not_utf8(sample)) {
            encoding_ = encoding_option(stated.value_or("1252"));
        }
        if (!leaves_room_for_marks(encoding_)) {
            wrong_call("items cannot be in " + encoding_.name() +
                       ", whose letters use the bytes of marks");
        }
    }

    [[nodiscard]] const charset& encoding() const noexcept { return encoding_; }

    /// The encoding, and how it is known.
    [[nodiscard]] std::string report() const {
        return encoding_.name() + (is_stated_            ? ", from --encoding"
                                   : encoding_.is_utf8() ? ", the default"
                                                         : ", since it is not UTF-8");
    }

    void note_guess() const {
        if (!encoding_.is_utf8()) {
            doubt();
        }
    }

    /// For text without marks.
    [[nodiscard]] std::string to_utf8(std::string_view text) const {
        if (is_ascii(text) || (encoding_.is_utf8() && utf8_prefix(text) == text.size())) {
            return std::string(text);
        }
        doubt();
        if (is_stated_ || !encoding_.is_utf8()) {
            return encoding_.to_utf8(text);
        }
        static const charset western = encoding_option("1252");
        return map_characters(text, [](const character& c) {
            return c.valid ? std::string(c.bytes) : western.to_utf8(c.bytes);
        });
    }

private:
    void doubt() const {
        if ((!is_stated_ || encoding_.is_utf8()) && !std::exchange(has_warned_, true)) {
            warn(name_ + " has text that is not UTF-8, which is read as " +
                 (is_stated_ ? "U+FFFD; is --encoding right?"
                             : "windows-1252; --encoding sets another"));
        }
    }

    std::string name_;
    bool is_stated_;
    charset encoding_ = charset::utf8();
    mutable bool has_warned_ = false;
};

} // namespace cli
