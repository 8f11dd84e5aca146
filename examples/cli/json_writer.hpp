#pragma once

#include "system.hpp"
#include "unicode.hpp"
#include "words.hpp"
#include "writer.hpp"

#include <dialex/table/numbers.hpp>
#include <dialex/values/data_type.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// An object a row. The heading gives the keys, and the rows are given cell by cell.
class json_lines_writer final : public writer {
public:
    [[nodiscard]] std::unique_ptr<writer> make_helper() const override {
        auto helper = std::make_unique<json_lines_writer>();
        helper->keys_ = keys_;
        return as_helper(std::move(helper));
    }

    CLI_FLATTEN void put(std::size_t position, std::string_view text, dialex::data_type type) {
        using dialex::data_type;
        put_short(keys_[position]);
        const auto truth =
            type == data_type::logical ? dialex::table::parse_logical(text) : std::nullopt;
        if (type == data_type::null || (text.empty() && type != data_type::text)) {
            put_short("null");
        } else if (truth) {
            put_short(*truth ? "true" : "false");
        } else if (type != data_type::number || !put_number(text)) {
            put_string(text);
        }
    }

    void end_row() { put_short("}\n"); }

private:
    void format(std::span<const cell> heading) override {
        for (const cell& each : heading) {
            keys_.push_back((keys_.empty() ? "{" : ",") + json_string(each.text) + ':');
        }
    }

    void put_short(std::string_view text) {
        char* const to = out().room(text.size());
        copy_words(text, to, [](std::uint64_t) {});
        out().end_at(to + text.size());
    }

    /// Writes a number with its own digits. False if JSON has no such number, as for 0071 or inf.
    bool put_number(std::string_view text) {
        const auto is_digit = [&text](std::size_t at) {
            return at < text.size() && text[at] >= '0' && text[at] <= '9';
        };
        const std::size_t first = text.starts_with('-') ? 1 : 0;
        std::size_t end = first;
        while (is_digit(end)) {
            ++end;
        }
        const bool has_point = end < text.size() && text[end] == '.';
        if (end == first ? !has_point : end - first > 1 && text[first] == '0') {
            return false;
        }
        if (end > first && (!has_point || is_digit(end + 1))) {
            put_short(text);
        } else {
            // JSON wants a digit on either side of a point.
            out() += text.substr(0, end);
            out() += end == first ? "0" : "";
            out() += text.substr(end == first ? end : end + 1);
        }
        return true;
    }

    void put_string(std::string_view text) {
        char* const to = out().room(text.size() + 2);
        std::uint64_t odd = 0;
        copy_words(text, to + 1, [&](std::uint64_t word) {
            odd |= any_beyond_ascii(word) | any_below(word, ' ') | any_equal(word, 0x7F) |
                   any_equal(word, '"') | any_equal(word, '\\');
        });
        if (odd == 0) {
            to[0] = to[text.size() + 1] = '"';
            out().end_at(to + text.size() + 2);
        } else {
            out() += json_string(text);
        }
    }

    std::vector<std::string> keys_;
};

} // namespace cli
