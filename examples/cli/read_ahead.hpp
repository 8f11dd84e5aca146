#pragma once

#include "sources.hpp"

#include <dialex/table/source.hpp>

#include <cstddef>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

/// Text that one thread can read ahead of its reader. Each stretch that it takes must then be
/// skipped or put back, in order, before the reader asks for it.
class read_ahead_source final : public dialex::table::source {
public:
    explicit read_ahead_source(std::unique_ptr<utf8_source> text) : text_(std::move(text)) {}

    /// Fills `buffer`, unless the text ends or fails. The fault is kept for the reader.
    std::size_t read_ahead(std::span<char> buffer) {
        std::size_t filled = 0;
        try {
            for (std::size_t count = 1; count > 0 && filled < buffer.size(); filled += count) {
                count = text_->read(buffer.subspan(filled));
            }
        } catch (const dialex::table::read_error&) {
            fault_ = std::current_exception();
        }
        return filled;
    }

    void skip(std::size_t count) { text_->reach(count); }

    void put_back(std::string_view bytes) {
        returned_.erase(0, std::exchange(used_, 0)).append(bytes);
    }

    std::size_t read(std::span<char> buffer) override {
        std::size_t count = returned_.copy(buffer.data(), buffer.size(), used_);
        used_ += count;
        if (count == 0 && fault_) {
            std::rethrow_exception(fault_);
        }
        count = count > 0 ? count : text_->read(buffer);
        text_->reach(count);
        return count;
    }

private:
    std::unique_ptr<utf8_source> text_;
    std::string returned_;
    std::size_t used_ = 0;
    std::exception_ptr fault_;
};

} // namespace cli
