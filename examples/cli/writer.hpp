#pragma once

#include "byte_buffer.hpp"
#include "console.hpp"
#include "system.hpp"
#include "unicode.hpp"

#include <dialex/values/data_type.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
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
        pass_on();
    }

    /// Call it after each row. A helper holds its rows for `adopt`, but only so many.
    void pass_on() {
        if (out_.size() >= (is_helper_ ? most_held_ahead : enough)) {
            check_turn();
            send();
        }
    }

    /// For a writer that is given a row cell by cell.
    [[nodiscard]] std::size_t start_row() const noexcept { return out_.size(); }
    void drop_row(std::size_t start) noexcept { out_.cut_to(start); }

    virtual void finish() { send(); }

    /// One for later rows, on another thread. Null if their form depends on all the rows before.
    [[nodiscard]] virtual std::unique_ptr<writer> make_helper() const { return nullptr; }

    /// Takes over the rows that a helper holds.
    void adopt(writer& helper) {
        if (helper.out_.size() >= enough) {
            send();
            helper.send();
        } else {
            out_ += helper.out_.view();
            helper.out_.cut_to(0);
            pass_on();
        }
    }

protected:
    virtual void format(std::span<const cell> row) = 0;

    byte_buffer& out() noexcept { return out_; }

    static std::unique_ptr<writer> as_helper(std::unique_ptr<writer> made) noexcept {
        made->is_helper_ = true;
        return made;
    }

    void check_turn() const {
        if (is_helper_) {
            throw out_of_turn();
        }
    }

private:
    static constexpr std::size_t enough = std::size_t{64} << 10;
    static constexpr std::size_t most_held_ahead = std::size_t{8} << 20;

    CLI_NOINLINE void send() {
        print(out_.view());
        out_.cut_to(0);
    }

    byte_buffer out_;
    bool is_helper_ = false;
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
            out() += line.erase(line.find_last_not_of(' ') + 1) += '\n';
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
