#pragma once

#include "letters.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace core {

using program = dialex::program<dialex::record>;

/// Keeps the first thing that MVBasic notices on each thread.
class first_notice final : public dialex::mvbasic::notice_handler {
public:
    void notice(dialex::mvbasic::notice_kind /*kind*/, std::string_view message) const override {
        if (kept().empty()) {
            kept() = message;
        }
    }

    static std::string take() { return std::exchange(kept(), {}); }

private:
    static std::string& kept() {
        thread_local std::string message;
        return message;
    }
};

/// What a text shows without a schema.
struct outline {
    std::vector<std::string> fields;
    std::vector<dialex::ast::node> nodes;
    std::string output_name;
};

/// A dialect with its options, and case functions that know every letter. It must outlive its
/// programs. All text is in the encoding that expressions run in.
class language {
public:
    language(dialex::advantage::options given, const std::shared_ptr<const letters>& alphabet) {
        if (alphabet->is_utf8) {
            replace_case_functions("UPPER", "LOWER", alphabet);
            replace_case_functions("UPPERW", "LOWERW", alphabet);
        } else {
            collation_ = collation_of(*alphabet);
            given.collation = collation_.get();
        }
        options_ = given;
    }

    language(const dialex::micromine::options& given,
             const std::shared_ptr<const letters>& alphabet)
        : options_(given) {
        replace_case_functions("UPPER", "LOWER", alphabet);
    }

    language(dialex::mvbasic::options given, const std::shared_ptr<const letters>& alphabet) {
        static const first_notice notices;
        given.notices = &notices;
        options_ = given;
        replace_case_functions("UPCASE", "DOWNCASE", alphabet);
    }

    /// `names` are those with spaces or signs in them, whose end the text alone does not show.
    [[nodiscard]] outline outline_of(const std::string& text,
                                     const std::vector<std::string>& names) const {
        dialex::schema known;
        for (const std::string& name : names) {
            known.add(name, dialex::data_type::any);
        }
        const auto read = [&](const auto& options) {
            const auto tree = parse(known, text, options);
            return outline{
                tree.fields(), {tree.nodes().begin(), tree.nodes().end()}, tree.output_name()};
        };
        return std::visit(read, options_);
    }

    [[nodiscard]] program program_of(const dialex::schema& fields, const std::string& text) const {
        return std::visit(
            [&](const auto& options) { return compile(fields, text, options, functions_); },
            options_);
    }

private:
    static std::unique_ptr<dialex::advantage::collation> collation_of(const letters& alphabet) {
        const auto byte = [](const std::string& letter) {
            return static_cast<unsigned char>(letter.at(0));
        };
        auto made = std::make_unique<dialex::advantage::collation>();
        for (const auto& [letter, capital] : alphabet.upper) {
            made->upper[byte(letter)] = byte(capital);
        }
        for (const auto& [capital, letter] : alphabet.lower) {
            made->lower[byte(capital)] = byte(letter);
        }
        return made;
    }

    void replace_case_functions(const char* upper_name, const char* lower_name,
                                const std::shared_ptr<const letters>& alphabet) {
        for (const bool upper : {true, false}) {
            functions_.add(
                upper ? upper_name : lower_name,
                [alphabet, upper](std::string_view text) {
                    return alphabet->with_case(text, upper);
                },
                dialex::effect::none);
        }
    }

    std::variant<dialex::advantage::options, dialex::micromine::options, dialex::mvbasic::options>
        options_;
    std::unique_ptr<dialex::advantage::collation> collation_;
    dialex::functions functions_;
};

} // namespace core
