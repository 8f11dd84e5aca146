#pragma once

#include <dialex/table/dates.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/source.hpp>

#include <array>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <memory>
#include <numeric>
#include <random>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace table_test {

using namespace dialex;
using namespace dialex::table;

/// A temporary folder that is removed with its files.
class folder {
public:
    folder() {
        std::random_device random;
        do {
            path_ = std::filesystem::temp_directory_path() / ("dialex-" + std::to_string(random()));
        } while (!std::filesystem::create_directory(path_));
    }
    folder(const folder&) = delete;
    folder& operator=(const folder&) = delete;
    ~folder() { std::filesystem::remove_all(path_); }

    std::filesystem::path write(const std::string& name, const std::string& bytes) const {
        std::ofstream(path_ / name, std::ios::binary) << bytes;
        return path_ / name;
    }

private:
    std::filesystem::path path_;
};

inline std::unique_ptr<source> bytes(std::string content) {
    return std::make_unique<memory_source>(std::move(content));
}

template <class T>
std::string show(T cell) {
    if constexpr (std::same_as<T, bool>) {
        return cell ? "T" : "F";
    } else if constexpr (std::same_as<T, double>) {
        std::array<char, 32> text{};
        return {text.begin(), std::to_chars(text.begin(), text.end(), cell).ptr};
    } else if constexpr (std::same_as<T, decimal>) {
        return cell.to_string() + "m";
    } else if constexpr (std::same_as<T, std::string_view>) {
        return "'" + std::string(cell) + "'";
    } else if constexpr (std::same_as<T, raw_view>) {
        return "x" + hex_text(cell);
    } else {
        return "{" + iso_text(cell) + "}";
    }
}

/// A decoded cell, read as an evaluator reads it.
inline std::string show(const columns& batch, std::size_t row, std::size_t field) {
    const auto view = views_of(batch)[field];
    return dialex::detail::visit_type(view.format->type, [&]<class T>(T cell) {
        bool present = false;
        view.format->reader({view.format->type, dialex::detail::aspect::presence})(
            view, row, 1, &present, nullptr);
        view.format->reader({view.format->type})(view, row, 1, &cell, nullptr);
        return present ? show(cell) : "null";
    });
}

/// Rows ended by ';' with cells split by '|'. A fault shows as <message>.
template <class ShowCell>
std::string each_cell(reader& table, const std::vector<std::size_t>& fields, ShowCell show_cell) {
    std::string text;
    for (;;) {
        try {
            const columns* const batch = table.next();
            if (batch == nullptr) {
                return text;
            }
            for (std::size_t row = 0; row < batch->size(); ++row) {
                for (const std::size_t field : fields) {
                    text += show_cell(*batch, row, field) + (field == fields.back() ? ";" : "|");
                }
            }
        } catch (const read_error& failure) {
            text += "<" + std::string(failure.what()) + ">";
            if (!failure.skippable()) {
                return text;
            }
        }
    }
}

inline std::vector<std::size_t> all_columns(const reader& table) {
    std::vector<std::size_t> indexes(table.header().size());
    std::iota(indexes.begin(), indexes.end(), 0);
    return indexes;
}

/// What expressions see.
inline std::string values(reader& table, const std::vector<std::size_t>& fields) {
    table.select(fields);
    return each_cell(table, fields, [](const columns& batch, std::size_t row, std::size_t field) {
        return show(batch, row, field);
    });
}

inline std::string values(reader&& table) {
    return values(table, all_columns(table));
}

/// What is passed through.
inline std::string texts(reader&& table) {
    return each_cell(table, all_columns(table),
                     [&](const columns&, std::size_t row, std::size_t column) {
                         return std::string(table.text(row, column).value_or("null"));
                     });
}

inline std::string names(const reader& table) {
    std::string text;
    for (const field_info& field : table.schema().fields()) {
        text += field.name + " ";
    }
    return text;
}

/// The result of `read`, or the message of the fault that it throws, in angle brackets.
template <class Read>
std::string outcome(Read read) {
    try {
        return read();
    } catch (const read_error& failure) {
        return "<" + std::string(failure.what()) + ">";
    }
}

} // namespace table_test
