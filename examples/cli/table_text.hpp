#pragma once

#include "commands.hpp"
#include "input.hpp"
#include "language.hpp"
#include "marks.hpp"
#include "paths.hpp"

#include <cstddef>
#include <string>
#include <string_view>

namespace cli {

/// Advantage runs on a table's own bytes. So does MVBasic, if each is a whole letter and the user
/// has not asked for letters and marks to be kept apart. All else runs on UTF-8, as does a table
/// with Unicode fields.
inline charset encoding_for_expressions(const dialect_settings& given, const input& file) {
    const dialect reading = dialect_named(given.name);
    bool own_bytes = reading == dialect::advantage
                         ? !file.holds_items()
                         : reading == dialect::mvbasic && file.encoding().is_single_byte() &&
                               (file.holds_items() || !mark_spelling(given.marks).has_characters());
    for (std::size_t i = 0; i < file.rows().header().size(); ++i) {
        own_bytes = own_bytes && !file.is_unicode(i);
    }
    return own_bytes ? file.encoding() : charset::utf8();
}

/// The dialect, with the defaults that the file sets.
inline language language_for(const settings& given, const input& file) {
    constexpr std::size_t longest_alias = 128;
    dialect_settings chosen = given.dialect;
    const charset encoding = encoding_for_expressions(chosen, file);
    if (!chosen.table && file.format() == table::format::adt) {
        chosen.table = "adt";
    }
    const std::string stem = name_of_path(path_of(given.table.file).stem());
    if (std::string native; !chosen.alias && given.table.file != "-" &&
                            encoding.from_utf8(stem, native).empty() &&
                            native.size() <= longest_alias) {
        chosen.alias = stem;
    }
    language words(chosen, encoding, file.has_marks());
    words.know_all_letters();
    return words;
}

/// Carries text between a file, the expressions that run on it, and the output.
class table_text {
public:
    table_text(const settings& given, const input& file, const language& words)
        : file_(file), words_(words),
          is_converted_(file.encoding().name() != words.encoding().name()),
          writes_native_(words.marks().is_raw() && given.query.format == "csv") {
        if (!writes_native_) {
            file.note_guess();
        }
        if (words.encoding().is_utf8() &&
            (is_converted_ || file.has_marks() || words.marks().has_characters())) {
            file.rows().convert_text([this](std::string_view text) { return to_native(text); });
        }
    }

    table_text(const table_text&) = delete;
    table_text& operator=(const table_text&) = delete;
    ~table_text() = default;

    /// Whether expressions run in another encoding than the reader's.
    [[nodiscard]] bool is_converted() const noexcept { return is_converted_; }
    [[nodiscard]] bool has_typed_accents() const noexcept { return has_typed_accents_; }

    void note_source(const std::string& source) {
        file_.note_text(source);
        has_typed_accents_ = has_typed_accents_ || !is_ascii(source);
    }

    /// The reader's text as people read it.
    [[nodiscard]] std::string to_utf8(std::string_view text) const {
        return file_.has_marks() ? words_.marks().from_marks(file_.to_utf8(text))
                                 : file_.to_utf8(text);
    }

    [[nodiscard]] std::string cell_to_utf8(std::string_view text, std::size_t column) const {
        return file_.is_unicode(column) ? std::string(text) : to_utf8(text);
    }

    // The output is UTF-8, but CSV under --marks raw has the bytes that expressions see.

    [[nodiscard]] std::string written_heading(std::string_view text) const {
        return !writes_native_ ? to_utf8(text)
               : is_converted_ ? file_.to_utf8(text)
                               : std::string(text);
    }

    [[nodiscard]] std::string written_cell(std::string_view text, std::size_t column) const {
        return file_.is_unicode(column) ? std::string(text) : written_heading(text);
    }

    [[nodiscard]] std::string written_name(const std::string& name) const {
        return writes_native_ ? words_.to_native(name) : name;
    }

    [[nodiscard]] std::string written_result(const dialex::value& result) const {
        return writes_native_ ? result.get<std::string>() : words_.text_of(result);
    }

private:
    /// A stray byte among raw marks is kept, unless it may have to match a letter that was typed.
    [[nodiscard]] std::string to_native(std::string_view text) const {
        return !words_.is(dialect::mvbasic) && file_.has_marks()         ? to_utf8(text)
               : writes_native_ && !is_converted_ && !has_typed_accents_ ? std::string(text)
                                                                         : file_.to_cell(text);
    }

    const input& file_;
    const language& words_;
    bool is_converted_;
    bool writes_native_;
    bool has_typed_accents_ = false;
};

} // namespace cli
