#pragma once

#include "arrow_source.hpp"
#include "chunk.hpp"
#include "language.hpp"
#include "outputs.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace core {

struct field_declaration {
    std::string name;
    dialex::data_type type;
    bool nullable;
    bool single_precision;
    /// The name of its type, if it cannot be read.
    std::string unreadable_type;
};

/// The rows of one call.
struct row_set {
    std::size_t count = 0;
    /// One for each of `field_indexes`, or null where `arrow` binds it.
    std::vector<column*> columns;
    const arrow_source* arrow = nullptr;
    /// In that source's batch.
    std::size_t first = 0;
};

/// A text that is compiled for one schema, and the loop that runs it chunk by chunk.
class runner {
public:
    runner(std::shared_ptr<const language> dialect, const std::string& text,
           const std::vector<field_declaration>& fields)
        : dialect_(std::move(dialect)), schema_(declared(fields)),
          code_(dialect_->program_of(schema_, text)), read_(code_.field_indexes()) {}
    runner(const runner&) = delete;
    runner& operator=(const runner&) = delete;
    ~runner() = default;

    [[nodiscard]] const program& code() const noexcept { return code_; }

    /// Fills `out`, and gives the faults in no order. With `stop` it may end at any time after the
    /// first. It releases the GIL meanwhile.
    std::vector<fault> run(const row_set& rows, output& out, bool stop) const {
        if (rows.columns.size() != read_.size()) {
            throw py::value_error("each field that is read needs one column");
        }
        chunk part{dialex::columns(schema_, 0)};
        {
            const py::gil_scoped_release without_gil;
            // Arrow's columns are dearer to bind, and are not looked at beforehand.
            const std::size_t most = chunk::most_rows * (rows.arrow != nullptr ? 8 : 1);
            for (; part.first < rows.count && (!stop || part.faults.empty()); part.first += most) {
                bind(rows, (std::min)(most, rows.count - part.first), part);
                fill(part, out, stop);
            }
            for (const fault& each : part.faults) {
                out.blank(each.row);
            }
        }
        out.finish(part.faults);
        return std::move(part.faults);
    }

private:
    struct stopped {};

    static dialex::schema declared(const std::vector<field_declaration>& fields) {
        dialex::schema made;
        for (const field_declaration& field : fields) {
            const std::string& unreadable = field.unreadable_type;
            made.add(field.name, field.type,
                     {.nullable = field.nullable,
                      .single_precision = field.single_precision,
                      .unreadable_type = unreadable.empty() ? nullptr : unreadable.c_str()});
        }
        return made;
    }

    void bind(const row_set& rows, std::size_t count, chunk& part) const {
        if (rows.arrow != nullptr) {
            part.table = rows.arrow->rows(schema_, read_, rows.first + part.first, count);
        } else {
            part.table.reset(count);
        }
        for (std::size_t i = 0; i < read_.size(); ++i) {
            if (rows.columns[i] != nullptr) {
                rows.columns[i]->bind(part, read_[i]);
            }
        }
    }

    void fill(chunk& part, output& out, bool stop) const {
        try {
            out.fill(code_, part, [&part, stop](const dialex::error& cause) {
                part.faults.push_back({part.first + *cause.row(), cause});
                if (stop) {
                    throw stopped{};
                }
            });
        } catch (const stopped&) {
            // The fault has been noted.
        }
    }

    std::shared_ptr<const language> dialect_;
    dialex::schema schema_;
    program code_;
    std::vector<std::size_t> read_;
};

} // namespace core
