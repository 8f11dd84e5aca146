#pragma once

#include "arrow_source.hpp"
#include "chunk.hpp"
#include "moments.hpp"
#include "objects.hpp"

#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

/// The columns of an Arrow batch that expressions cannot read as they are.
namespace core {

/// Reads one column of the current batch as values.
class arrow_cells {
public:
    /// Chunks count their rows from `first`.
    arrow_cells(const arrow_source& source, std::size_t first) : source_(source), first_(first) {}

    value_list& read(chunk& rows, std::size_t field) {
        const dialex::columns cells =
            source_.rows_of(field, "cell", first_ + rows.first, rows.table.size());
        values_.resize(cells.size());
        dialex::advantage::compile(cells.schema(), "cell")
            .evaluate(cells, values_, [&](const dialex::error& cause) {
                rows.faults.push_back({rows.first + *cause.row(), cause, field});
            });
        return values_;
    }

private:
    const arrow_source& source_;
    std::size_t first_;
    value_list values_;
};

/// UTF-8 for an expression that runs in another encoding. Only letters beyond ASCII need the GIL.
class arrow_text_column final : public column {
public:
    arrow_text_column(const arrow_source& source, std::size_t first, converter convert)
        : cells_(source, first), convert_(std::move(convert)) {}

    void bind(chunk& rows, std::size_t field) override {
        value_list& texts = cells_.read(rows, field);
        views_.assign(texts.size(), "");
        std::optional<py::gil_scoped_acquire> gil;
        for (std::size_t i = 0; i < texts.size(); ++i) {
            if (texts[i].is_null()) {
                continue;
            }
            if (const auto text = texts[i].get<std::string_view>(); !is_ascii(text)) {
                if (!gil) {
                    gil.emplace();
                }
                try {
                    texts[i] = convert_.from_utf8(text);
                } catch (const dialex::error& cause) {
                    rows.faults.push_back({rows.first + i, cause, field});
                }
            }
            views_[i] = texts[i].get<std::string_view>();
        }
        present_.reset(texts.size()).keep([&](std::size_t i) { return !texts[i].is_null(); });
        rows.table.bind(field, views_.data(), sizeof(std::string_view), present_.validity());
    }

private:
    arrow_cells cells_;
    converter convert_;
    std::vector<std::string_view> views_;
    presence present_;
};

class arrow_moment_column final : public column {
public:
    arrow_moment_column(const arrow_source& source, std::size_t first, reading as)
        : cells_(source, first), moments_(as) {}

    void bind(chunk& rows, std::size_t field) override {
        const value_list& values = cells_.read(rows, field);
        moments_.bind(rows, field, [&](std::size_t i, dialex::timestamp& moment) {
            moment = values[i].is_null() ? moment : values[i].get<dialex::timestamp>();
            return !values[i].is_null();
        });
    }

private:
    arrow_cells cells_;
    moment_cells moments_;
};

} // namespace core
