#pragma once

#include <dialex/engine/block/compiler.hpp>
#include <dialex/engine/block/gather.hpp>
#include <dialex/engine/block/instruction.hpp>
#include <dialex/engine/block/prefetcher.hpp>
#include <dialex/engine/rows.hpp>
#include <dialex/support/buffer.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <exception>
#include <memory>

namespace dialex::detail {

/// The registers of one call of `filter` or `evaluate`, and the loop that runs a block in them.
class block_runner {
public:
    /// Code that needs more runs row by row, so that memory stays modest.
    static constexpr std::size_t most_registers = 4096;

    /// `out` is where the results will be written, or null.
    block_runner(const block_code& code, const runnable_plan& program, const row_source& rows,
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
        // Zeros are a value of every type.
        std::memset(next, 0, size);
        for (std::size_t i = 0; i < own_.size(); ++i) {
            own_[i] = registers_[i] = next;
            const block_instruction filling{.out = static_cast<std::uint32_t>(i),
                                            .subject = &code.registers[i].content};
            if (code.registers[i].is_constant) {
                fill_kernel(code.registers[i].type)(filling, registers_.data(), space);
            }
            next += bytes_of(code.registers[i].type);
        }
        for (const block_code::read& each : code.reads) {
            const column_view column = program.column(each.field, each.request, rows);
            reads_.push_back({column, column.format->reader(each.request), each.request});
            ahead_.add(column.first, column.stride);
            if (each.kept_in != 0 && each.request.is_parameter) {
                read(reads_.back(), 0, lanes, nullptr, registers_[each.kept_in], space);
            } else if (each.kept_in != 0) {
                early_.push_back(
                    {reads_.size() - 1, each.kept_in, joins_gather(column, each.kept_in)});
            }
        }
        if (out != nullptr) {
            ahead_.add(bytes_at(out), sizeof(double));
        }
    }

    /// Runs `count` rows from `first`. False if it gave up.
    [[nodiscard]] bool run(std::size_t first, std::size_t count, workspace& space) {
        for (std::size_t word = 0; word < mask_words; ++word) {
            mask(0)[word] = first_lanes(count, word);
        }
        try {
            space.inherit(code_.spared);
            return run_instructions(first, count, space);
        } catch (const std::exception&) {
            return false;
        }
    }

    /// The lanes of a result that has one type and is never NULL.
    [[nodiscard]] const void* result() const noexcept { return registers_[code_.outputs[0].value]; }

    [[nodiscard]] tagged_slot result(std::size_t lane) const noexcept {
        for (const fast_output& output : code_.outputs) {
            if (read_lane<bool>(registers_[output.present], lane)) {
                return {output.type, visit_type(output.type, [&]<class T>(T) {
                            return slot_holding(read_lane<T>(registers_[output.value], lane));
                        })};
            }
        }
        return {};
    }

private:
    static constexpr std::size_t prefetch_distance = lanes;

    struct bound_read {
        column_view column;
        cell_reader reader = nullptr;
        cell_request request{};
    };

    struct early_read {
        std::size_t read = 0;
        std::uint32_t into = 0;
        bool is_gathered = false;
    };

    bool joins_gather(const column_view& column, std::uint32_t into) {
        if (!column.format->is_double || column.is_indirect || column.stride == sizeof(double) ||
            code_.set < usual_instruction_set) {
            return false;
        }
        if (gathers_.empty() || gathers_.back().count == double_gather::most ||
            gathers_.back().stride != column.stride) {
            gathers_.push_back({.stride = column.stride});
        }
        double_gather& joined = gathers_.back();
        joined.from[joined.count] = column.first;
        joined.into[joined.count++] = static_cast<double*>(own_[into]);
        return true;
    }

    void read_ahead(std::size_t first, std::size_t count, workspace& space) {
        for (std::size_t i = 0; count == lanes && i < gathers_.size(); ++i) {
            gathers_[i].run(first);
        }
        for (const early_read& each : early_) {
            if (!each.is_gathered || count != lanes) {
                registers_[each.into] = own_[each.into];
                read(reads_[each.read], first, count, nullptr, registers_[each.into], space);
            }
        }
    }

    static std::size_t bytes_of(data_type type) noexcept {
        return type == data_type::logical ? cache_line : size_of(type) * lanes;
    }

    [[nodiscard]] mask_word* mask(std::uint32_t index) const noexcept {
        return mask_in(registers_.data(), index);
    }

    bool run_instructions(std::size_t first, std::size_t count, workspace& space) {
        const block_instruction* const end = code_.instructions.end();
        read_ahead(first, count, space);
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
                read(reads_[at->extent], first, count, mask(at->guard), registers_[at->out], space);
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

    static void read(const bound_read& from, std::size_t first, std::size_t count,
                     const mask_word* guard, void*& into, workspace& space) {
        const column_view& column = from.column;
        if (column.format->is_always_true(from.request)) {
            for (std::size_t word = 0; word < mask_words; ++word) {
                static_cast<mask_word*>(into)[word] = first_lanes(count, word);
            }
        } else if (from.request.answer_type() == data_type::logical) {
            bool truths[lanes]{};
            read_lanes(from, first, count, guard, truths, space);
            pack_mask(truths, static_cast<mask_word*>(into));
        } else if (column.lies_in_lanes(from.request) && count == lanes) {
            // Kernels only read their inputs, so a column of their type is used where it lies.
            into = const_cast<std::byte*>(column.cell(first));
        } else {
            read_lanes(from, first, count, guard, into, space);
        }
    }

    static bool has_few_lanes(const mask_word* guard) noexcept {
        constexpr int few = 16;
        int count = 0;
        for (std::size_t word = 0; word < mask_words && count <= few; ++word) {
            count += std::popcount(guard[word]);
        }
        return count <= few;
    }

    /// A getter is called only for the rows that reach it, in runs; and so is any reader, if few
    /// do.
    static void read_lanes(const bound_read& from, std::size_t first, std::size_t count,
                           const mask_word* guard, void* into, workspace& space) {
        if (!from.request.is_computed && (guard == nullptr || !has_few_lanes(guard))) {
            from.reader(from.column, first, count, into, &space);
            return;
        }
        const std::size_t size = size_of(from.request.answer_type());
        for (std::size_t word = 0; word < mask_words; ++word) {
            for_each_run(guard[word], [&](std::size_t skipped, std::size_t length) {
                const std::size_t begin = word * 64 + skipped;
                from.reader(from.column, first + begin, length,
                            static_cast<std::byte*>(into) + begin * size, &space);
            });
        }
    }

    const block_code& code_;
    prefetcher ahead_;

    buffer<std::byte> memory_;
    buffer<void*> own_;
    buffer<void*> registers_;
    buffer<bound_read> reads_;
    buffer<early_read> early_;
    buffer<double_gather> gathers_;
};

} // namespace dialex::detail
