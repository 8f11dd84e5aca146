#pragma once

#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// Holds a text to its right results as a literal, in the interpreter, by rows and by blocks.
namespace host {

namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;
using indexes = std::vector<std::size_t>;

/// The `text` of each row, or its error's kind, with bars between.
template <class Rows, class Text>
std::string texts_of(const Rows& rows, Text text) {
    std::string all;
    for (const auto& row : rows) {
        const auto got = dialex::attempt([&] { return text(row); });
        all.append("|").append(got ? std::string_view(*got) : name_of(got.error().kind()));
    }
    return all.substr(1);
}

inline void expect(std::string_view source, const std::string& got, std::string_view wanted) {
    INFO(source);
    CHECK(got == wanted);
}

template <class Call>
std::string refusal(Call call) {
    const auto tried = dialex::attempt(call);
    return tried ? "accepted"
                 : std::string(name_of(tried.error().kind())) + ": " + tried.error().what();
}

template <class Policy, class Row>
class paths {
public:
    explicit paths(std::vector<Row> rows) : rows_(std::move(rows)) {}

    /// As a literal and as run-time text.
    template <dialex::fixed_string Text, class... Extensions>
    void give(std::string_view wanted, const Extensions&... extensions) const {
        const auto typed = dialex::compile<Policy, Row, Text>(extensions...);
        expect(Text.view(), texts_of(rows_, [&](const Row& row) { return typed.text(row); }),
               wanted);
        dialex::functions hosted;
        (hosted.add(extensions), ...);
        parsed(Text.view(), wanted, hosted);
    }

    /// With C++ operators, and as the text that this prints.
    template <class Expression>
    void written(const Expression& expression, std::string_view wanted) const {
        const auto typed = dialex::compile<Policy, Row>(expression);
        const std::string printed = typed.to_string();
        expect(printed, texts_of(rows_, [&](const Row& row) { return typed.text(row); }), wanted);
        parsed(printed, wanted);
    }

    void parsed(std::string_view source, std::string_view wanted,
                const dialex::functions& hosted = {}) const {
        const auto program = dialex::compile<Policy, Row>(source, {}, hosted);
        expect(source, texts_of(rows_, [&](const Row& row) { return program.text(row); }), wanted);
        // More than one block, in an order of its own.
        std::vector<const void*> many;
        for (std::size_t i = 0; i < 260; ++i) {
            many.push_back(&rows_[i * i / 3 % rows_.size()]);
        }
        for (const auto& rows :
             {helpers::source_of(rows_), dialex::detail::row_source::of_pointers(many)}) {
            expect(source, helpers::disagreement(helpers::executable_of(program), rows), "");
        }
    }

    [[nodiscard]] std::string refusal_of(std::string_view source,
                                         const dialex::functions& hosted = {}) const {
        return refusal([&] { return dialex::compile<Policy, Row>(source, {}, hosted); });
    }

private:
    std::vector<Row> rows_;
};

} // namespace host
