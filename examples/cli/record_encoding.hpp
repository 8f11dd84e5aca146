#pragma once

#include "charset.hpp"
#include "console.hpp"
#include "letters.hpp"
#include "system.hpp"
#include "unicode.hpp"

#include <dialex/table/records.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

inline charset encoding_option(const std::string& name) {
    auto found = charset::named(name);
    if (!found || name.empty()) {
        wrong_call("the system knows no encoding '" + name + "'; " +
                   (system::is_windows
                        ? "give the number of a code page that Windows has, such as 1252"
                        : "`iconv -l` lists those it does"));
    }
    return *std::move(found);
}

/// Whether no language would spell a word so: K”ln, CafÚ, Kцln, Òâåðü.
inline bool is_garbled(std::u32string_view word) {
    constexpr std::u32string_view joiners = U"\u2019\u00B4\u2013\u2014\u00B7\u2026\u00AD\u00B0";
    constexpr std::u32string_view never_in_words =
        U"\u201A\u0192\u2021\u02C6\u2030\u00A4\u00A6\u00A8\u00AC";
    const auto is_european = [](char32_t c) { return c < 0x500 && is_letter(c); };
    const auto is_accented = [](char32_t c) { return c >= 0xA0 && c < 0x250; };
    for (std::size_t i = 0; i < word.size(); ++i) {
        const char32_t c = word[i];
        const char32_t before = i > 0 ? word[i - 1] : U' ';
        const char32_t after = i + 1 < word.size() ? word[i + 1] : U' ';
        const bool is_drawing = c >= 0x2500 && c < 0x25A1;
        const bool splits_word = !is_letter(c) && is_european(before) && is_european(after) &&
                                 joiners.find(c) == word.npos;
        const bool is_late_capital = is_capital(c) && is_small_letter(before);
        const bool mixes_scripts = is_european(c) && c >= 0x370 && i > 0 && before < 0x80;
        if (c >= 0x80 && (is_drawing || splits_word || is_late_capital || mixes_scripts ||
                          never_in_words.find(c) != word.npos)) {
            return true;
        }
    }
    return word.size() >= 3 && std::all_of(word.begin(), word.end(), is_accented);
}

/// The first garbled word, if a third of those that are not ASCII are garbled.
inline std::optional<std::string> garbled_word(std::string_view text) {
    std::optional<std::string> first;
    std::size_t words = 0;
    std::size_t garbled = 0;
    while (!text.empty()) {
        std::u32string word;
        std::string spelt;
        while (!text.empty()) {
            const character c = take_character(text);
            if (c.code <= 0xA0 && !is_letter(c.code)) {
                break;
            }
            word += c.code;
            spelt += c.bytes;
        }
        if (word.size() > 1 && !is_ascii(spelt)) {
            ++words;
            garbled += is_garbled(word) ? 1U : 0U;
            first = garbled == 1 && !first ? spelt : first;
        }
    }
    return garbled * 3 >= words ? first : std::nullopt;
}

/// Whether the lines are UTF-8, and not all ASCII. A field's width may have cut a line's last
/// letter.
inline bool looks_like_utf8(std::string_view lines) {
    bool has_letter = false;
    while (!lines.empty()) {
        const std::string_view line = lines.substr(0, lines.find('\n'));
        lines.remove_prefix(std::min(line.size() + 1, lines.size()));
        const std::size_t valid = utf8_prefix(line);
        if (!is_cut_utf8(line.substr(valid))) {
            return false;
        }
        has_letter = has_letter || !is_ascii(line.substr(0, valid));
    }
    return has_letter;
}

/// The encoding of a DBF, ADT or Micromine file. It warns, once, of text that casts doubt on it.
class record_encoding {
public:
    record_encoding(const dialex::table::record_reader& file, std::string name,
                    const std::optional<std::string>& stated)
        : name_(std::move(name)) {
        const std::string sample = file.text_sample();
        if (stated) {
            set(encoding_option(*stated), "from --encoding");
            if (!encoding_.extends_ascii()) {
                wrong_call("a table of fixed fields cannot be in " + encoding_.name());
            }
        } else if (!use_cpg(file.cpg_encoding())) {
            use_header(file.code_page(), sample);
        }
        const std::string text = to_utf8(sample);
        if (stated || !encoding_.is_single_byte()) {
            return;
        }
        if (looks_like_utf8(sample)) {
            doubt("declares " + encoding_.name() +
                  ", but its text looks like UTF-8; --encoding utf-8 reads it so");
        } else if (const auto word = garbled_word(text)) {
            doubt("declares " + encoding_.name() + ", in which its text has the unlikely word " +
                  in_quotes(*word) + remedy);
        }
    }

    [[nodiscard]] const charset& encoding() const noexcept { return encoding_; }
    /// The encoding, and how it is known.
    [[nodiscard]] const std::string& report() const noexcept { return report_; }

    /// Warns if the meaning of `text` rests on a guess.
    void note(std::string_view text) const {
        if (!guess_.empty() && !is_ascii(text)) {
            doubt(guess_ + remedy);
        }
    }

    [[nodiscard]] std::string to_utf8(std::string_view native) const {
        note(native);
        std::string text = encoding_.to_utf8(native);
        const std::size_t lost = has_warned_ ? text.npos : text.find(replacement_character);
        if (lost != text.npos && native.find(replacement_character) == native.npos &&
            (encoding_.is_utf8() || !looks_like_utf8(native))) {
            const std::size_t start = text.rfind('\n', lost) + 1;
            const std::string_view rest = native.substr(utf8_prefix(native));
            const std::string line = in_quotes(text.substr(start, text.find('\n', lost) - start));
            if (encoding_.is_utf8() && is_cut_utf8(rest.substr(0, rest.find_first_of(" \n")))) {
                doubt("has a letter that is cut short and is read as U+FFFD, first in " + line +
                      "; if the text is not UTF-8, say --encoding");
            }
            doubt("has bytes that mean nothing in " + encoding_.name() +
                  ", and are read as U+FFFD, first in " + line + remedy);
        }
        return text;
    }

private:
    static constexpr const char* remedy =
        "; --encoding sets another, such as cp437, cp850, cp866 or windows-1251";

    void doubt(const std::string& why) const {
        if (!std::exchange(has_warned_, true)) {
            warn(name_ + ' ' + why);
        }
    }

    void set(charset encoding, const std::string& origin) {
        encoding_ = std::move(encoding);
        report_ = encoding_.name() + ", " + origin;
    }

    bool use_cpg(const std::string& name) {
        auto found = name.empty() ? std::nullopt : charset::named(name);
        if (found && found->extends_ascii()) {
            set(*std::move(found), "from the .cpg file");
            return true;
        }
        if (!name.empty()) {
            warn(name_ + ": the .cpg file or the header names an unknown encoding, '" + name +
                 "', which is ignored; --encoding sets one");
        }
        return false;
    }

    void use_header(int code_page, std::string_view sample) {
        const std::string page = std::to_string(code_page);
        if (code_page == 0 && looks_like_utf8(sample)) {
            set(charset::utf8(), "judged from the first records");
        } else if (code_page == 0) {
            set(encoding_option("1252"), "the default");
            guess_ = "declares no encoding and is read as windows-1252";
        } else if (auto found = charset::named(page)) {
            set(*std::move(found), "from the header");
        } else {
            set(encoding_option("ASCII"), "since the system lacks the header's code page " + page);
            guess_ =
                "is in code page " + page +
                ", which the system cannot convert, so letters beyond ASCII are read as U+FFFD";
        }
    }

    std::string name_;
    charset encoding_ = charset::utf8();
    std::string report_;
    /// What to say once it matters.
    std::string guess_;
    mutable bool has_warned_ = false;
};

} // namespace cli
