#pragma once

#include "unicode.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <iconv.h>

namespace cli {

/// One direction of the system's iconv.
class converter {
public:
    enum class stop : std::uint8_t { done, invalid, incomplete };

    converter(const std::string& from, const std::string& to) {
        iconv_t handle = ::iconv_open(to.c_str(), from.c_str());
        if (reinterpret_cast<std::intptr_t>(handle) != -1) {
            handle_ = {handle, ::iconv_close};
        }
    }

    [[nodiscard]] bool exists() const noexcept { return handle_ != nullptr; }

    /// Moves what can be converted from the start of `text` to the end of `out`.
    stop convert(std::string_view& text, std::string& out) const {
        // iconv does not write through its input pointer.
        char* from = const_cast<char*>(text.data());
        std::size_t left = text.size();
        int cause = left > 0 ? E2BIG : 0;
        while (cause == E2BIG) {
            cause = step(&from, &left, out);
        }
        text.remove_prefix(text.size() - left);
        return cause == 0 ? stop::done : cause == EINVAL ? stop::incomplete : stop::invalid;
    }

    /// Releases a letter held back for its accents, and forgets any shift state.
    void finish(std::string& out) const { step(nullptr, nullptr, out); }

private:
    int step(char** from, std::size_t* left, std::string& out) const {
        std::array<char, 4096> block;
        char* to = block.data();
        std::size_t room = block.size();
        const bool failed = ::iconv(handle_.get(), from, left, &to, &room) == SIZE_MAX;
        const int cause = failed ? errno : 0;
        out.append(block.data(), to);
        return cause;
    }

    std::shared_ptr<std::remove_pointer_t<iconv_t>> handle_;
};

/// iconv's name for an encoding as people and .cpg files spell it: 1252, "ANSI 1251", 88591, utf8.
inline std::string iconv_name(std::string_view spelling) {
    std::string key = change_case(spelling, true);
    std::erase_if(key, [](char c) { return c == ' ' || c == '-' || c == '_'; });
    for (const std::string_view prefix : {"ANSI", "OEM", "WINDOWS", "CP", "ISO"}) {
        if (key.starts_with(prefix) && key.size() > prefix.size() &&
            key.find_first_not_of("0123456789", prefix.size()) == key.npos) {
            key.erase(0, prefix.size());
        }
    }
    constexpr std::array<std::pair<std::string_view, const char*>, 31> aliases{{
        {"UTF8", "UTF-8"},       {"UTF8SIG", "UTF-8"},     {"65001", "UTF-8"},
        {"UTF16LE", "UTF-16LE"}, {"1200", "UTF-16LE"},     {"UTF16BE", "UTF-16BE"},
        {"1201", "UTF-16BE"},    {"12000", "UTF-32LE"},    {"12001", "UTF-32BE"},
        {"65000", "UTF-7"},      {"LATIN1", "ISO-8859-1"}, {"20127", "ASCII"},
        {"20269", "ISO_6937"},   {"SHIFTJIS", "CP932"},    {"SJIS", "CP932"},
        {"10000", "MACINTOSH"},  {"10017", "MAC-UK"},      {"10029", "MAC-CENTRALEUROPE"},
        {"10079", "MAC-IS"},     {"20866", "KOI8-R"},      {"21866", "KOI8-U"},
        {"708", "ISO-8859-6"},   {"38598", "ISO-8859-8"},  {"20932", "EUC-JP"},
        {"51932", "EUC-JP"},     {"50220", "ISO-2022-JP"}, {"20936", "EUC-CN"},
        {"51936", "EUC-CN"},     {"54936", "GB18030"},     {"51949", "EUC-KR"},
        {"37", "IBM037"},
    }};
    for (const auto& [alias, name] : aliases) {
        if (key == alias) {
            return name;
        }
    }
    if (key.find_first_not_of("0123456789") != key.npos) {
        return std::string(spelling);
    }
    // Windows numbers the parts of ISO 8859 from 28591.
    if (key.size() == 5 && key > "28590" && key <= "28606") {
        return "ISO-8859-" + std::to_string(std::stoi(key) - 28590);
    }
    return key.starts_with("8859")  ? "ISO-8859-" + key.substr(4)
           : key.starts_with("125") ? "windows-" + key
                                    : "CP" + key;
}

/// An encoding that the system knows.
class charset {
public:
    static charset utf8() {
        static const charset one("UTF-8");
        return one;
    }
    static charset latin1() { return charset("ISO-8859-1"); }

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
    [[nodiscard]] std::string with_case(std::string_view text, bool upper) const {
        if (is_utf8() || is_ascii(text)) {
            return change_case(text, upper);
        }
        std::string result;
        while (!text.empty()) {
            const std::string_view letter = text.substr(0, first_size(text));
            const std::string before = to_utf8(letter);
            const std::string after = change_case(before, upper);
            std::string changed;
            result += after != before && from_utf8(after, changed).empty() ? changed : letter;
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
