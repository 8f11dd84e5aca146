#pragma once

#include "charset.hpp"
#include "clock_watch.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "marks.hpp"
#include "number_text.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/values/report.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

using dialex::data_type;
using dialex::table::dialect;
using program = dialex::program<dialex::record>;

inline dialect dialect_named(const std::string& name) {
    constexpr std::array<std::string_view, 3> names{"advantage", "micromine", "mvbasic"};
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (change_case(name, false) == names[i]) {
            return static_cast<dialect>(i);
        }
    }
    wrong_call("the dialect must be advantage, micromine or mvbasic, not '" + name + "'");
}

/// A dialect with its options, and the encoding in which its expressions run. Text that is
/// "native" is in that encoding; all other text is UTF-8.
class language {
public:
    /// In UTF-8, or if the data `has_marks`, MVBasic's marks are never letters.
    language(const dialect_settings& given, charset encoding, bool has_marks = false)
        : dialect_(dialect_named(given.name)), encoding_(std::move(encoding)), marks_(given.marks),
          has_marks_(is(dialect::mvbasic) && (has_marks || encoding_.is_utf8())) {
        advantage_.environment = mvbasic_.environment = &clock_watch::instance();
        if (is(dialect::advantage)) {
            set_advantage_options(given);
        } else if (is(dialect::mvbasic)) {
            set_mvbasic_options(given);
        }
    }

    [[nodiscard]] bool is(dialect wanted) const noexcept { return dialect_ == wanted; }
    [[nodiscard]] dialect kind() const noexcept { return dialect_; }
    [[nodiscard]] const charset& encoding() const noexcept { return encoding_; }
    [[nodiscard]] const mark_spelling& marks() const noexcept { return marks_; }
    [[nodiscard]] const dialex::functions& functions() const noexcept { return functions_; }

    /// Both must outlive the programs that are compiled afterwards.
    void connect(const dialex::mvbasic::file_lookup& files,
                 const dialex::mvbasic::notice_handler& notices) noexcept {
        mvbasic_.files = &files;
        mvbasic_.notices = &notices;
    }

    [[nodiscard]] bool null_is_empty() const noexcept {
        return advantage_.table == dialex::advantage::table_type::adt;
    }

    /// Makes the case functions work on every letter of the encoding, and not on A-Z alone. They
    /// neither change nor make a mark if the data has marks, or if it `keeps_marks`.
    void know_all_letters(bool keeps_marks = false) {
        if (is(dialect::advantage) && encoding_.is_single_byte()) {
            collation_ = std::make_shared<dialex::advantage::collation>();
            for (std::size_t byte = 0x80; byte < 0x100; ++byte) {
                const std::string letter(1, static_cast<char>(byte));
                collation_->upper[byte] = first_byte(encoding_.with_case(letter, true));
                collation_->lower[byte] = first_byte(encoding_.with_case(letter, false));
            }
            advantage_.collation = collation_.get();
        } else if (is(dialect::mvbasic)) {
            replace_case_functions("UPCASE", "DOWNCASE", keeps_marks || has_marks_);
        } else {
            replace_case_functions("UPPER", "LOWER");
            if (is(dialect::advantage)) {
                replace_case_functions("UPPERW", "LOWERW");
            }
        }
    }

    /// Whether a letter of `text`, in either case, has the byte of a mark.
    [[nodiscard]] bool has_letter_of_a_mark(std::string_view text) const {
        std::string native;
        encoding_.from_utf8(change_case(text, false) + change_case(text, true), native);
        return std::any_of(native.begin(), native.end(), mark_spelling::is_mark);
    }

    /// Throws `dialex::error`, with a range in the native text, for a character that has no form.
    /// In MVBasic raw marks stay, and under --marks raw so does any other byte.
    [[nodiscard]] std::string to_native(std::string_view text) const {
        if (marks_.is_raw() && encoding_.is_utf8()) {
            return std::string(text);
        }
        std::string native;
        std::string_view rest = encoding_.from_utf8(text, native);
        while (is(dialect::mvbasic) && !rest.empty() && mark_spelling::is_mark(rest[0])) {
            rest = encoding_.from_utf8(rest.substr(1), native += rest[0]);
        }
        if (!rest.empty()) {
            const character lacking = take_character(rest);
            const std::string code = hex_digits(lacking.code, lacking.code > 0xFFFF ? 6 : 4);
            throw dialex::error(dialex::error_kind::illegal_value,
                                lacking.valid ? "the character U+" + code + " does not exist in " +
                                                    encoding_.name() + ", the encoding of the data"
                                              : "the text is not UTF-8",
                                {native.size(), native.size()});
        }
        return native;
    }

    [[nodiscard]] std::string to_utf8(std::string_view native) const {
        const auto convert = [this](std::string_view text) { return encoding_.to_utf8(text); };
        return has_marks_ && std::any_of(native.begin(), native.end(), mark_spelling::is_mark)
                   ? marks_.from_marks(between_marks(native, convert))
                   : convert(native);
    }

    /// The names in `fields` are native.
    [[nodiscard]] program compile(const dialex::schema& fields, std::string_view source) const {
        return compile_native(fields, to_native(source), functions_);
    }

    /// The same, but it fails where a text is so long that a batch of them would take much memory.
    [[nodiscard]] program compile_bounded(const dialex::schema& fields,
                                          std::string_view source) const {
        language bounded = *this;
        bounded.advantage_.limits.text_size = bounded.micromine_.limits.text_size =
            bounded.mvbasic_.limits.text_size = std::size_t{4} << 10;
        return bounded.compile(fields, source);
    }

    [[nodiscard]] program compile_native(const dialex::schema& fields, const std::string& text,
                                         const dialex::functions& functions) const {
        switch (dialect_) {
        case dialect::advantage:
            return dialex::advantage::compile(fields, text, advantage_, functions);
        case dialect::micromine:
            return dialex::micromine::compile(fields, text, micromine_, functions);
        default: return dialex::mvbasic::compile(fields, text, mvbasic_, functions);
        }
    }

    /// The native names in an MVBasic expression.
    [[nodiscard]] std::vector<std::string> names_in(std::string_view source) const {
        return dialex::mvbasic::parse(to_native(source), mvbasic_).fields();
    }

    /// The nodes of an expression that reads these fields.
    [[nodiscard]] std::vector<dialex::ast::node> nodes_of(const std::vector<std::string>& names,
                                                          std::string_view source) const {
        dialex::schema fields;
        for (const std::string& name : names) {
            fields.add(name, data_type::any);
        }
        const std::string text = to_native(source);
        switch (dialect_) {
        case dialect::advantage: return dialex::advantage::parse(fields, text, advantage_).nodes();
        case dialect::micromine: return dialex::micromine::parse(text).nodes();
        default: return dialex::mvbasic::parse(text, mvbasic_).nodes();
        }
    }

    /// Runs MVBasic statements or another dialect's expression over native variables. `review` gets
    /// the warnings first.
    template <std::invocable<const dialex::warning&> Review>
    [[nodiscard]] dialex::value evaluate(std::string_view source, const dialex::schema& fields,
                                         dialex::record values, Review review) const {
        if (!is(dialect::mvbasic)) {
            const program compiled = compile(fields, source);
            std::ranges::for_each(compiled.warnings(), review);
            return compiled(values);
        }
        dialex::mvbasic::variables variables;
        for (std::size_t i = 0; i < values.size(); ++i) {
            variables.emplace(fields.fields()[i].name, values[i]);
        }
        const auto compiled =
            dialex::mvbasic::compile_statements(to_native(source), mvbasic_, functions_);
        std::ranges::for_each(compiled.warnings(), review);
        return compiled.run(variables);
    }

    /// MVBasic's is the text that PRINT shows.
    [[nodiscard]] dialex::value result_of(const program& code, dialex::columns::row row) const {
        return is(dialect::mvbasic) ? code.text(row) : code(row);
    }

    /// A result as people read it; NULL is "".
    [[nodiscard]] std::string text_of(const dialex::value& result) const {
        using dialex::table::iso_text;
        switch (result.type()) {
        case data_type::logical: return result.get<bool>() ? "true" : "false";
        case data_type::number: return number_text(result.get<double>());
        case data_type::decimal: {
            const std::string exact = result.get<dialex::decimal>().to_string();
            return exact.find('.') == exact.npos ? exact : number_text(result.get<double>());
        }
        case data_type::text: return to_utf8(result.get<std::string_view>());
        case data_type::raw: return dialex::table::hex_text(result.get<dialex::raw_view>());
        case data_type::date: return iso_text(result.get<dialex::calendar_date>());
        case data_type::timestamp: return iso_text(result.get<dialex::timestamp>());
        case data_type::time: return iso_text(result.get<dialex::time_of_day>());
        default: return {};
        }
    }

    /// The part of `source` that `fault` points at, as a field's native name.
    [[nodiscard]] std::string name_at(const dialex::error& fault, std::string_view source) const {
        const dialex::source_range range = fault.range();
        const std::string name = to_native(source).substr(range.begin, range.end - range.begin);
        const bool bracketed = name.size() > 2 && name.front() == '[' && name.back() == ']';
        return bracketed ? name.substr(1, name.size() - 2) : name;
    }

    /// `fault` with a caret under `source`, after `context` on the first line.
    [[nodiscard]] failure describe(const dialex::error& fault, std::string_view source,
                                   const std::string& context = {}) const {
        const dialex::error shown(fault.kind(), to_utf8(fault.what()),
                                  range_in(source, fault.range()));
        return lines_of(context, dialex::render(shown, source));
    }

    /// Prints a warning in the same form.
    void report(const dialex::warning& doubt, std::string_view source,
                const std::string& context = {}) const {
        const dialex::warning shown{to_utf8(doubt.message), range_in(source, doubt.range)};
        tell(lines_of(context, dialex::render(shown, source)).lines);
    }

private:
    /// A range of the native text, as one of `source`.
    [[nodiscard]] dialex::source_range range_in(std::string_view source,
                                                dialex::source_range range) const {
        const auto whole = dialex::attempt([&] { return to_native(source); });
        std::string native = whole ? *whole : "";
        if (!whole) {
            encoding_.from_utf8(source, native);
        }
        const auto offset = [&](std::size_t at) {
            const std::string start = native.substr(0, at);
            return encoding_.is_utf8() ? start.size() : encoding_.to_utf8(start).size();
        };
        return {offset(range.begin), offset(range.end)};
    }

    /// The context, which may hold any name, stays on the first line.
    static failure lines_of(const std::string& context, const std::string& rendered) {
        failure result(context);
        for (const char c : rendered) {
            if (c == '\n') {
                result.lines.emplace_back();
            } else {
                result.lines.back() += c;
            }
        }
        return result;
    }

    static unsigned char first_byte(const std::string& text) noexcept {
        return static_cast<unsigned char>(text[0]);
    }

    void replace_case_functions(const char* upper_name, const char* lower_name,
                                bool keeps_marks = false) {
        for (const bool upper : {true, false}) {
            functions_.add(
                upper ? upper_name : lower_name,
                [encoding = encoding_, upper, keeps_marks](std::string_view text) {
                    return encoding.with_case(text, upper,
                                              keeps_marks ? mark_spelling::is_mark : nullptr);
                },
                dialex::effect::none);
        }
    }

    void set_advantage_options(const dialect_settings& given) {
        const std::string table = change_case(given.table.value_or("dbf"), false);
        if (table != "dbf" && table != "adt") {
            wrong_call("the table type must be dbf or adt, not '" + table + "'");
        }
        using dialex::advantage::table_type;
        advantage_.table = table == "adt" ? table_type::adt : table_type::dbf;
        advantage_.exact = given.exact;
        advantage_.epoch = given.epoch.value_or(advantage_.epoch);
        if (advantage_.epoch < 0 || advantage_.epoch > 9900) {
            wrong_call("the epoch must be a year from 0 to 9900");
        }
        try {
            advantage_.alias = to_native(given.alias.value_or(""));
            if (given.date_format) {
                advantage_.date_format = to_native(*given.date_format);
            }
        } catch (const dialex::error& fault) {
            wrong_call(std::string("the alias or the date format is unusable: ") + fault.what());
        }
    }

    void set_mvbasic_options(const dialect_settings& given) {
        const std::string name = given.emulation.value_or("CACHE");
        const auto emulation = dialex::mvbasic::emulation_named(name);
        if (!emulation) {
            wrong_call("there is no emulation '" + name + "'; try CACHE, D3, UNIVERSE or UNIDATA");
        }
        mvbasic_.emulation = *emulation;
        for (const std::string& flag : given.set) {
            if (!mvbasic_.set(flag)) {
                wrong_call("there is no $OPTIONS flag '" + flag + "'; try VEC.MATH or -NO.CASE");
            }
        }
        mvbasic_.precision = given.precision.value_or(mvbasic_.precision);
        mvbasic_.conventional_order = given.conventional_order;
    }

    dialect dialect_;
    charset encoding_;
    mark_spelling marks_;
    bool has_marks_;
    dialex::advantage::options advantage_;
    dialex::micromine::options micromine_;
    dialex::mvbasic::options mvbasic_;
    std::shared_ptr<dialex::advantage::collation> collation_;
    dialex::functions functions_;
};

} // namespace cli
