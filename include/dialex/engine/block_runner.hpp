#pragma once

#include <dialex/core/buffer.hpp>
#include <dialex/engine/block_compiler.hpp>
#include <dialex/engine/block_instruction.hpp>
#include <dialex/engine/prefetcher.hpp>
#include <dialex/engine/rows.hpp>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>

namespace dialex::detail {

/// The registers of one call of `filter` or `evaluate`, and the loop that runs a block in them.
class block_runner {
public:
    /// Code that needs more runs row by row, so that memory stays modest.
    static constexpr std::size_t most_registers = 4096;

    /// `out` is where the results will be written, or null.
    block_runner(const block_code& code, const row_source& rows, row_layout layout,
                 const double* out, workspace& space)
        : code_(code), ahead_(rows.count, code.instructions.size()),
          own_(code.registers.size(), nullptr), registers_(code.registers.size(), nullptr) {
        std::size_t size = 0;
        for (const block_code::lane_register& each : code.registers) {
            size += bytes_of(each.type);
        }
        std::size_t room = size + cache_line;
        memory_.reserve(room);
        void* start = memory_.data();
        auto* next = static_cast<std::byte*>(std::align(cache_line, size, start, room));
        for (std::size_t i = 0; i < own_.size(); ++i) {
            own_[i] = registers_[i] = next;
            const block_instruction filling{.out = static_cast<std::uint32_t>(i),
                                            .subject = &code.registers[i].content};
            fill_kernel(code.registers[i].type)(filling, registers_.data(), space);
            next += bytes_of(code.registers[i].type);
        }
        for (const block_code::read& each : code.reads) {
            const column_view column = rows.column(each.field, layout);
            reads_.push_back({column, column.format->reader(each.type, each.presence),
                              each.presence || each.type == data_type::logical});
            ahead_.add(column.first, column.stride);
        }
        if (out != nullptr) {
            ahead_.add(bytes_at(out), sizeof(double));
        }
    }

    /// The result's register after running `count` rows from `first`, or null if it gave up.
    [[nodiscard]] const void* run(std::size_t first, std::size_t count, workspace& space) {
        for (std::size_t word = 0; word < mask_words; ++word) {
            mask(0)[word] = first_lanes(count, word);
        }
        try {
            space.inherit(*code_.folded);
            return run_instructions(first, count, space) ? registers_[code_.result] : nullptr;
        } catch (const std::exception&) {
            return nullptr;
        }
    }

private:
    static constexpr std::size_t prefetch_distance = lanes;

    struct bound_read {
        column_view column;
        cell_reader reader = nullptr;
        bool into_mask = false;
    };

    static std::size_t bytes_of(data_type type) noexcept {
        return type == data_type::logical ? cache_line : size_of(type) * lanes;
    }

    [[nodiscard]] mask_word* mask(std::uint32_t index) const noexcept {
        return mask_in(registers_.data(), index);
    }

    bool run_instructions(std::size_t first, std::size_t count, workspace& space) {
        const block_instruction* const end = code_.instructions.end();
        ahead_.aim(first + prefetch_distance);
        for (const block_instruction* at = code_.instructions.data(); at != end; ++at) {
            ahead_.fetch_some();
            // A read may have pointed the register at the host's memory.
            registers_[at->out] = own_[at->out];
            if (at->run != nullptr) {
                if (!at->run(*at, registers_.data(), space)) {
                    return false;
                }
            } else if (!at->is_region) {
                read(reads_[at->extent], first, count, registers_[at->out]);
            } else if (!enter(*at)) {
                at += at->extent;
            }
        }
        return true;
    }

    [[nodiscard]] bool enter(const block_instruction& region) const noexcept {
        for (std::size_t word = 0; word < mask_words; ++word) {
            const mask_word condition = mask(region.in[0])[word];
            mask(region.out)[word] =
                mask(region.guard)[word] & (region.inverted ? ~condition : condition);
        }
        return !is_empty(mask(region.out));
    }

    static void read(const bound_read& from, std::size_t first, std::size_t count, void*& into) {
        const std::byte* const cells = from.column.first + first * from.column.stride;
        if (from.into_mask) {
            bool truths[lanes]{};
            from.reader(cells, from.column.stride, count, truths);
            pack_mask(truths, static_cast<mask_word*>(into));
        } else if (from.column.format->is_double && from.column.stride == sizeof(double) &&
                   count == lanes) {
            // Kernels only read their inputs, so a column of doubles is used where it lies.
            into = const_cast<std::byte*>(cells);
        } else {
            from.reader(cells, from.column.stride, count, into);
        }
    }

    const block_code& code_;
    prefetcher ahead_;

    buffer<std::byte> memory_;
    buffer<void*> own_;
    buffer<void*> registers_;
    buffer<bound_read> reads_;
};

} // namespace dialex::detail
