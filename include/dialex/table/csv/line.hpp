#pragma once

#include <dialex/table/csv/row_index.hpp>

#include <cstddef>
#include <string_view>

namespace dialex::table {

/// A row without quotes, as it stands in the file. It lasts as long as its batch.
class csv_line {
public:
    explicit csv_line(const detail::regular_rows& row) noexcept : row_(row) {}

    /// The columns from `first` to `last`, which must exist, with the delimiters between them.
    [[nodiscard]] std::string_view cells(std::size_t first, std::size_t last) const noexcept {
        return row_.written(0, first, last);
    }

    /// Where a cell starts: for an empty one, at the delimiter or line end after it.
    [[nodiscard]] const char* start_of(std::size_t column) const noexcept {
        return row_.text + row_.starts[column];
    }

private:
    detail::regular_rows row_;
};

} // namespace dialex::table
