#pragma once

#include <dialex/advantage/prebuilt.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace core {

using value_list = std::vector<dialex::value>;

/// A row that has no result.
struct fault {
    std::size_t row;
    dialex::error cause;
    /// The field whose cell cannot be read, if that is why.
    std::optional<std::size_t> field{};
};

/// Rows that are few enough to stay in the cache between being looked at and being evaluated.
struct chunk {
    static constexpr std::size_t most_rows = 8192;

    dialex::columns table;
    /// The index of its first row among those of the call. The faults' rows count likewise.
    std::size_t first = 0;
    std::vector<fault> faults{};
};

/// The cells of one field.
class column {
public:
    column() = default;
    column(const column&) = delete;
    column& operator=(const column&) = delete;
    virtual ~column() = default;

    /// Binds the chunk's cells until the next call, and notes those that cannot be read. It is
    /// called without the GIL.
    virtual void bind(chunk& rows, std::size_t field) = 0;
};

/// Which of a chunk's cells are not NULL.
class presence {
public:
    /// At first all are.
    presence& reset(std::size_t count) {
        count_ = count;
        bits_.assign((count + group - 1) / group * (group / 8), 0xFF);
        has_null_ = false;
        return *this;
    }

    /// Makes NULL each row for which `is_present(row)` is false.
    template <class IsPresent>
    presence& keep(IsPresent is_present) {
        for (std::size_t first = 0; first < count_; first += group) {
            std::uint32_t absent = 0;
            const auto note = [&](std::size_t i) {
                absent |= bit[i] & (static_cast<std::uint32_t>(is_present(first + i)) - 1U);
            };
            // The loop of fixed length is vectorised.
            if (count_ - first >= group) {
                for (std::size_t i = 0; i < group; ++i) {
                    note(i);
                }
            } else {
                for (std::size_t i = 0; i < count_ - first; ++i) {
                    note(i);
                }
            }
            clear(first, absent);
        }
        return *this;
    }

    /// It has no bits if no row is NULL, since that is quicker to evaluate.
    [[nodiscard]] dialex::validity validity() const noexcept {
        return {has_null_ ? bits_.data() : nullptr};
    }

private:
    static constexpr std::size_t group = 32;
    static constexpr std::array<std::uint32_t, group> bit = [] {
        std::array<std::uint32_t, group> each{};
        for (std::size_t i = 0; i < each.size(); ++i) {
            each[i] = std::uint32_t{1} << i;
        }
        return each;
    }();

    void clear(std::size_t first, std::uint32_t absent) noexcept {
        if (absent != 0) {
            has_null_ = true;
            std::uint8_t* const bytes = bits_.data() + first / 8;
            for (std::size_t i = 0; i < group / 8; ++i) {
                bytes[i] &= static_cast<std::uint8_t>(~absent >> i * 8);
            }
        }
    }

    std::size_t count_ = 0;
    std::vector<std::uint8_t> bits_;
    bool has_null_ = false;
};

} // namespace core
