#pragma once

#include "encoding_names.hpp"
#include "system.hpp"
#include "unicode.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

using system::converter;

/// An encoding that the system knows.
class charset {
public:
    static charset utf8() {
        static const charset one("UTF-8");
        return one;
    }
    static charset latin1() {
        auto found = named("ISO-8859-1");
        if (!found) {
            throw std::runtime_error(
                "the system cannot convert ISO-8859-1; are iconv's modules installed?");
        }
        return *std::move(found);
    }

    static std::optional<charset> named(std::string_view spelling) {
        for (const std::string& name : {iconv_name(spelling), std::string(spelling)}) {
            if (charset found(name); found.decoder_.exists() && found.encoder_.exists()) {
                return found;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] const std::string& name() const noexcept { return name_; }
    [[nodiscard]] bool is_utf8() const noexcept { return name_ == "UTF-8"; }
    [[nodiscard]] bool is_single_byte() const noexcept { return !letters_.empty(); }

    /// False for UTF-16 and the like, for which only a `converter` will do.
    [[nodiscard]] bool extends_ascii() const { return converted(" Az09") == " Az09"; }

    /// A byte that means nothing becomes U+FFFD.
    [[nodiscard]] std::string to_utf8(std::string_view text) const {
        if (is_utf8() ? utf8_prefix(text) == text.size() : is_ascii(text)) {
            return std::string(text);
        }
        if (is_utf8()) {
            return map_characters(
                text, [](const character& c) { return c.valid ? c.bytes : replacement_character; });
        }
        if (!is_single_byte()) {
            return converted(text);
        }
        std::string result;
        for (const char c : text) {
            result += letters_[static_cast<unsigned char>(c)];
        }
        return result;
    }

    /// Appends the start of `text` that has a form here, and returns the rest.
    std::string_view from_utf8(std::string_view text, std::string& out) const {
        if (is_ascii(text)) {
            out += text;
            return {};
        }
        encoder_.convert(text, out);
        encoder_.finish(out);
        return text;
    }

    /// Letters whose other case has no form here, and bytes that mean nothing, stay as they are.
    /// So does one that has a reserved byte in either case.
    [[nodiscard]] std::string with_case(std::string_view text, bool upper,
                                        bool (*is_reserved)(char) = nullptr) const {
        if (is_utf8() || is_ascii(text)) {
            return change_case(text, upper);
        }
        std::string result;
        while (!text.empty()) {
            const std::string_view letter = text.substr(0, first_size(text));
            const std::string before = to_utf8(letter);
            const std::string after = change_case(before, upper);
            std::string changed;
            const bool changes =
                after != before && from_utf8(after, changed).empty() &&
                (is_reserved == nullptr || !(is_reserved(letter[0]) || is_reserved(changed[0])));
            result += changes ? changed : letter;
            text.remove_prefix(letter.size());
        }
        return result;
    }

private:
    explicit charset(std::string name)
        : name_(std::move(name)), decoder_(name_, "UTF-8"), encoder_("UTF-8", name_) {
        for (int byte = 0; byte < 256 && decoder_.exists(); ++byte) {
            const std::string alone(1, static_cast<char>(byte));
            if (try_decoding(alone) == converter::stop::incomplete) {
                letters_.clear();
                break;
            }
            letters_.push_back(converted(alone));
        }
    }

    [[nodiscard]] converter::stop try_decoding(std::string_view text) const {
        std::string ignored;
        const converter::stop result = decoder_.convert(text, ignored);
        decoder_.finish(ignored);
        return result;
    }

    /// The size of the first character, or 1 if there is none.
    [[nodiscard]] std::size_t first_size(std::string_view text) const {
        for (std::size_t size = 1; size <= std::min<std::size_t>(text.size(), 4); ++size) {
            if (try_decoding(text.substr(0, size)) == converter::stop::done) {
                return size;
            }
        }
        return 1;
    }

    [[nodiscard]] std::string converted(std::string_view text) const {
        std::string result;
        while (decoder_.convert(text, result) != converter::stop::done) {
            decoder_.finish(result);
            result += replacement_character;
            text.remove_prefix(std::min<std::size_t>(text.size(), 1));
        }
        decoder_.finish(result);
        return result;
    }

    std::string name_;
    converter decoder_;
    converter encoder_;
    /// Each byte as UTF-8, if every character is one byte.
    std::vector<std::string> letters_;
};

} // namespace cli
