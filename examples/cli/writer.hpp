#pragma once

#include "console.hpp"
#include "unicode.hpp"

#include <dialex/table/numbers.hpp>
#include <dialex/values/data_type.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

struct cell {
    std::string text;
    /// What the text stands for. For JSON, a number is spelt as C spells it.
    dialex::data_type type = dialex::data_type::text;
};

/// Writes a heading and then rows to standard output.
class writer {
public:
    writer() = default;
    writer(const writer&) = delete;
    writer& operator=(const writer&) = delete;
    virtual ~writer() = default;

    void write(std::span<const cell> row) {
        format(row);
        if (out_.size() >= std::size_t{64} << 10) {
            send();
        }
    }

    virtual void finish() { send(); }

protected:
    virtual void format(std::span<const cell> row) = 0;

    std::string& out() noexcept { return out_; }

private:
    void send() {
        print(out_);
        out_.clear();
    }

    std::string out_;
};

/// Whether a spreadsheet would take the text for a formula. It reads -1.5 as a number.
inline bool looks_like_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(' ');
    if (first == text.npos) {
        return false;
    }
    switch (text[first]) {
    case '=':
    case '@':
    case '\t':
    case '\r':
    case '\n': return true;
    case '+':
    case '-':
        text = text.substr(first, text.find_last_not_of(' ') + 1 - first);
        return !dialex::table::parse_number(text, '.') && !dialex::table::parse_number(text, ',');
    default: return false;
    }
}

/// Whether a sign starts no more than a remark (+/- mica), a dash or a telephone number.
inline bool is_harmless_sign(std::string_view text) {
    const bool is_remark = text.size() == 1 || text[1] == ' ' || text[1] == '/';
    return text.find_first_of("+-") == 0 &&
           (text.find_first_not_of("0123456789 -", 1) == text.npos ||
            (is_remark && text.find_first_of("(|!=") == text.npos));
}

class csv_writer final : public writer {
public:
    explicit csv_writer(bool for_spreadsheet) : for_spreadsheet_(for_spreadsheet) {
        // Some spreadsheets split at semicolons and tabs too, which could start a cell with '='.
        for (const char c : std::string_view(for_spreadsheet ? ",\"\r\n;\t" : ",\"\r\n")) {
            needs_quotes_[static_cast<unsigned char>(c)] = true;
        }
    }

private:
    void format(std::span<const cell> row) override {
        for (const cell& each : row) {
            const bool defuse =
                !has_warned_ && may_start_formula(each.text) && needs_defusing(each.text);
            if (defuse || on_terminal_) {
                put((defuse ? "'" : "") + (on_terminal_ ? printable(each.text) : each.text));
            } else {
                put(each.text);
            }
            out() += &each == &row.back() ? '\n' : ',';
        }
        // An empty line would not be read back as a row.
        if (row.size() == 1 && row[0].text.empty()) {
            out().insert(out().size() - 1, "\"\"");
        }
    }

    static bool may_start_formula(const std::string& text) noexcept {
        return text[0] < '0' || text[0] == '=' || text[0] == '@';
    }

    bool needs_defusing(const std::string& text) {
        if (!looks_like_formula(text)) {
            return false;
        }
        if (!for_spreadsheet_ && !is_harmless_sign(text) && text != "@ID" && text != "@RECORD") {
            has_warned_ = true;
            warn("a spreadsheet would run the cell '" + text.substr(0, 40) +
                 "' as a formula; --spreadsheet prevents that");
        }
        return for_spreadsheet_;
    }

    void put(std::string_view text) {
        const auto needs_quotes = [this](unsigned char c) { return needs_quotes_[c]; };
        if (std::none_of(text.begin(), text.end(), needs_quotes)) {
            out() += text;
            return;
        }
        out() += '"';
        for (std::size_t quote = 0; (quote = text.find('"')) != text.npos;
             text.remove_prefix(quote + 1)) {
            out().append(text.substr(0, quote + 1)) += '"';
        }
        out().append(text) += '"';
    }

    bool for_spreadsheet_;
    std::array<bool, 256> needs_quotes_{};
    bool on_terminal_ = is_terminal(STDOUT_FILENO);
    bool has_warned_ = false;
};

/// An object a row. The heading gives the keys.
class json_lines_writer final : public writer {
    void format(std::span<const cell> row) override {
        if (keys_.empty()) {
            for (const cell& each : row) {
                keys_.push_back((keys_.empty() ? "{" : ",") + json_string(each.text) + ':');
            }
            return;
        }
        for (std::size_t i = 0; i < row.size(); ++i) {
            out() += keys_[i];
            put(row[i]);
        }
        out() += "}\n";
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
            out() += text;
        } else {
            // JSON wants a digit on either side of a point.
            out()
                .append(text.substr(0, end))
                .append(end == first ? "0" : "")
                .append(text.substr(end == first ? end : end + 1));
        }
        return true;
    }

    void put(const cell& given) {
        using dialex::data_type;
        const auto truth = given.type == data_type::logical
                               ? dialex::table::parse_logical(given.text)
                               : std::nullopt;
        if (given.type == data_type::null ||
            (given.text.empty() && given.type != data_type::text)) {
            out() += "null";
        } else if (truth) {
            out() += *truth ? "true" : "false";
        } else if (given.type != data_type::number || !put_number(given.text)) {
            out() += json_string(given.text);
        }
    }

    std::vector<std::string> keys_;
};

/// Aligned columns. The first rows set the widths, so that memory stays bounded.
class table_writer final : public writer {
public:
    void finish() override {
        release();
        writer::finish();
    }

private:
    void format(std::span<const cell> row) override {
        constexpr std::size_t most_held = std::size_t{4} << 20;
        constexpr std::size_t widest = 200;
        std::vector<cell> shown(row.begin(), row.end());
        widths_.resize(row.size());
        for (std::size_t i = 0; i < shown.size(); ++i) {
            shown[i].text = printable(shown[i].text);
            held_size_ += sizeof(cell) + shown[i].text.size();
            if (!released_) {
                widths_[i] = std::clamp(display_width(shown[i].text), widths_[i], widest);
            }
        }
        held_.push_back(std::move(shown));
        if (held_size_ > most_held) {
            release();
        }
    }

    void release() {
        for (const std::vector<cell>& row : held_) {
            std::string line;
            for (std::size_t i = 0; i < row.size(); ++i) {
                const std::size_t gap =
                    widths_[i] - std::min(widths_[i], display_width(row[i].text));
                const std::size_t before = row[i].type == dialex::data_type::number ? gap : 0;
                line.append(before, ' ').append(row[i].text).append(gap - before + 2, ' ');
            }
            out().append(line, 0, line.find_last_not_of(' ') + 1) += '\n';
        }
        held_.clear();
        released_ = true;
    }

    std::vector<std::vector<cell>> held_;
    std::size_t held_size_ = 0;
    std::vector<std::size_t> widths_;
    bool released_ = false;
};

} // namespace cli
