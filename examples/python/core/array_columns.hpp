#pragma once

#include "buffers.hpp"
#include "chunk.hpp"
#include "moments.hpp"

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

/// Columns that are read from NumPy's memory.
namespace core {

/// Keeps the rows of a chunk whose cells pass a test.
template <class T, class IsPresent>
void keep_where(presence& present, const array_view<T>& cells, const chunk& rows,
                IsPresent is_present) {
    T* const first = cells.at(rows.first, rows.table.size());
    if (const std::size_t apart = cells.stride(); apart == sizeof(T)) {
        present.keep([=](std::size_t i) { return is_present(first[i]); });
    } else {
        present.keep(
            [=](std::size_t i) { return is_present(*array_view<T>::step(first, i, apart)); });
    }
}

inline void keep_unless(presence& present, const array_view<std::uint8_t>& flags,
                        const chunk& rows) {
    keep_where(present, flags, rows, [](std::uint8_t flag) { return flag == 0; });
}

/// Numbers or Booleans, bound where they lie. NULL is where `missing` is set, and for `nan_is_null`
/// where they are NaN.
template <class T>
class number_column final : public column {
public:
    number_column(const py::buffer& cells, const std::optional<py::buffer>& missing,
                  bool nan_is_null)
        : cells_(cells), nan_is_null_(nan_is_null) {
        if (missing) {
            missing_.emplace(*missing);
        }
    }

    void bind(chunk& rows, std::size_t field) override {
        present_.reset(rows.table.size());
        if (missing_) {
            keep_unless(present_, *missing_, rows);
        }
        if constexpr (std::floating_point<T>) {
            if (nan_is_null_) {
                // g++ vectorises this test for SSE2 only on floats.
                keep_where(present_, cells_, rows,
                           [](T cell) { return !std::isnan(static_cast<float>(cell)); });
            }
        }
        rows.table.bind(field, cells_.at(rows.first, rows.table.size()), cells_.stride(),
                        present_.validity());
    }

private:
    array_view<T> cells_;
    std::optional<array_view<std::uint8_t>> missing_;
    bool nan_is_null_;
    presence present_;
};

/// For a NumPy dtype's `kind` and `itemsize`.
inline std::unique_ptr<column> make_number_column(const py::buffer& cells, char kind,
                                                  std::size_t size,
                                                  const std::optional<py::buffer>& missing,
                                                  bool nan_is_null) {
    std::unique_ptr<column> made;
    const auto offer = [&]<class... T>(char their_kind, T...) {
        ((kind == their_kind && size == sizeof(T) &&
          (made = std::make_unique<number_column<T>>(cells, missing, nan_is_null))) ||
         ...);
    };
    offer('b', bool{});
    offer('i', std::int8_t{}, std::int16_t{}, std::int32_t{}, std::int64_t{});
    offer('u', std::uint8_t{}, std::uint16_t{}, std::uint32_t{}, std::uint64_t{});
    offer('f', float{}, double{});
    if (!made) {
        throw std::invalid_argument("there is no such type of number");
    }
    return made;
}

/// The ticks of a datetime64, cut to the millisecond.
class moment_column final : public column {
public:
    moment_column(const py::buffer& ticks, std::int64_t per_millisecond, reading as)
        : ticks_(ticks), per_millisecond_(per_millisecond), cells_(as) {
        if (per_millisecond < 1) {
            throw std::invalid_argument("a tick must be a millisecond or less");
        }
    }

    void bind(chunk& rows, std::size_t field) override {
        std::int64_t* const first = ticks_.at(rows.first, rows.table.size());
        const std::size_t apart = ticks_.stride();
        const std::int64_t per = per_millisecond_;
        cells_.bind(rows, field, [=](std::size_t i, dialex::timestamp& moment) {
            const std::int64_t ticks = *array_view<std::int64_t>::step(first, i, apart);
            if (ticks != not_a_time) {
                const std::int64_t milliseconds = ticks / per - (ticks % per < 0 ? 1 : 0);
                moment = dialex::timestamp::from_unix_milliseconds(milliseconds);
            }
            return ticks != not_a_time;
        });
    }

private:
    array_view<std::int64_t> ticks_;
    std::int64_t per_millisecond_;
    moment_cells cells_;
};

/// The rows' numbers.
class counting_column final : public column {
public:
    explicit counting_column(double first) : first_(first) {}

    void bind(chunk& rows, std::size_t field) override {
        numbers_.resize(rows.table.size());
        for (std::size_t i = 0; i < numbers_.size(); ++i) {
            numbers_[i] = first_ + static_cast<double>(rows.first + i);
        }
        rows.table.bind(field, numbers_.data());
    }

private:
    double first_;
    std::vector<double> numbers_;
};

} // namespace core
