#pragma once

#include "helpers/generator.hpp"

#include <boost/hana/for_each.hpp>

#include <cstring>
#include <memory>
#include <vector>

namespace helpers {

/// The same rows as structs, as columns and as records, each in memory of exactly its size.
struct table {
    explicit table(const std::vector<sample>& given)
        : rows(given), by_column(dialex::schema_of<sample>(), given.size()), values(given.size()) {
        boost::hana::for_each(boost::hana::accessors<sample>(), [&](auto member) {
            add_column(&boost::hana::second(member)(rows[0]));
        });
    }

    template <class T>
    void add_column(const T* first) {
        const std::shared_ptr<T[]> cells(new T[rows.size()]);
        const auto* const bytes = dialex::detail::bytes_at(first);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const T& cell =
                *static_cast<const T*>(static_cast<const void*>(bytes + i * sizeof(sample)));
            if constexpr (std::is_array_v<T>) {
                std::memcpy(cells.get() + i, cell, sizeof cell);
            } else {
                cells.get()[i] = cell;
            }
            values[i].emplace_back(cell);
        }
        by_column.bind(owned.size(), cells.get());
        owned.push_back(cells);
    }

    std::vector<sample> rows;
    dialex::columns by_column;
    std::vector<std::vector<dialex::value>> values;
    std::vector<std::shared_ptr<void>> owned;
};

/// Every other one is wild, if any is.
inline std::vector<sample> rows_of(generator& random, std::size_t count, bool wild) {
    std::vector<sample> rows;
    rows.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
        rows.push_back(random.row(wild && i % 2 == 1));
    }
    return rows;
}

} // namespace helpers
