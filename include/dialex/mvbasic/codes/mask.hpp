#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dialex::mvbasic::detail {

/// Slots for the bytes of a text, among literal bytes, as in `###-#4`. The default is no mask.
class slot_mask {
public:
    constexpr slot_mask() = default;

    constexpr slot_mask(std::string_view layout, bool from_right) noexcept
        : layout_(layout), from_right_(from_right) {
        for (code_reader reader(layout); !reader.done();) {
            const run next = take_run(reader);
            const std::size_t size = size_ < npos / 16 ? next.size : 0;
            size_ += size;
            slots_ += next.is_slot ? size : 0;
            has_slots_ = has_slots_ || next.is_slot;
        }
    }

    [[nodiscard]] constexpr bool empty() const noexcept { return layout_.empty(); }

    /// Whether the rest of a code is a mask, or nothing.
    [[nodiscard]] constexpr bool is_valid() const noexcept { return layout_.empty() || has_slots_; }

    static constexpr bool is_slot(char c) noexcept { return c == '#' || c == '%' || c == '*'; }

    /// Whether a mask that nothing announces may start so.
    static constexpr bool is_opening(char c) noexcept { return c == '(' || is_slot(c); }

    /// The size of what `write` adds.
    [[nodiscard]] constexpr std::size_t size_for(std::string_view text) const noexcept {
        return layout_.empty() ? text.size() : size_;
    }

    /// Bytes that find no slot are cut off.
    constexpr void write(builder& out, std::string_view text) const {
        if (layout_.empty()) {
            return out.append(text);
        }
        char* to = out.extend(size_);
        text = from_right_ ? last_bytes(text, slots_) : first_bytes(text, slots_);
        const std::size_t vacant = from_right_ ? slots_ - text.size() : 0;
        std::size_t slot = 0;
        for (code_reader reader(layout_); !reader.done();) {
            const run next = take_run(reader);
            for (std::size_t i = 0; i < next.size; ++i) {
                const bool used = next.is_slot && slot >= vacant && slot - vacant < text.size();
                *to++ = used ? text[slot - vacant] : next.filler;
                slot += next.is_slot ? 1 : 0;
            }
        }
    }

private:
    /// Slots of one kind, or one literal byte.
    struct run {
        bool is_slot;
        char filler;
        std::size_t size;
    };

    static constexpr run take_run(code_reader& reader) noexcept {
        const char c = reader.take_bytes(1).front();
        if (!is_slot(c)) {
            return {false, c, 1};
        }
        const char filler = c == '#' ? ' ' : c == '%' ? '0' : c;
        return {true, filler, clamped_size(reader.take_number().value_or(1))};
    }

    std::string_view layout_;
    bool from_right_ = false;
    bool has_slots_ = false;
    std::size_t size_ = 0;
    std::size_t slots_ = 0;
};

} // namespace dialex::mvbasic::detail
