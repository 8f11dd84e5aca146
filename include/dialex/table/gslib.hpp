#pragma once

#include <dialex/table/csv.hpp>
#include <dialex/table/gslib/source.hpp>
#include <dialex/table/source.hpp>

#include <filesystem>
#include <memory>
#include <string>
#include <utility>

namespace dialex::table {

/// Reads the simplified Geo-EAS files of GSLIB. Their columns are typed as a CSV file's are. The
/// options `delimiter`, `quoting` and `header_line` are not used.
class gslib_reader final : public csv_reader {
public:
    explicit gslib_reader(const std::filesystem::path& path, const csv_options& options = {})
        : gslib_reader(std::make_unique<file_source>(path), options) {}

    explicit gslib_reader(std::unique_ptr<source> input, const csv_options& options = {})
        : gslib_reader(rows_of(std::move(input), options)) {}

private:
    struct csv_form {
        std::unique_ptr<source> text;
        detail::gslib_source* rows;
        csv_options options;
    };

    static csv_form rows_of(std::unique_ptr<source> input, csv_options options) {
        auto text = std::make_unique<detail::gslib_source>(std::move(input), options.limits,
                                                           options.null_words);
        options.delimiter = ',';
        options.quoting = quoting::double_quotes;
        options.header_line = text->header_line();
        options.data_line = options.data_line.value_or(text->header_line() + 1);
        detail::gslib_source* const rows = text.get();
        return {std::move(text), rows, std::move(options)};
    }

    explicit gslib_reader(csv_form form) : csv_reader(std::move(form.text), form.options) {
        form.rows->listen([this](const detail::gslib_source::sighting& seen) {
            if (seen.column < header().size()) {
                warn(concern::odd_cell,
                     "line " + std::to_string(seen.line) + ", " + describe(seen.column) + ": " +
                         detail::excerpt(seen.cell) +
                         " is read as a number, but often stands for a missing value",
                     seen.column);
            }
        });
    }
};

} // namespace dialex::table
