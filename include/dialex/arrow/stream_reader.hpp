#pragma once

#include <dialex/arrow/abi.hpp>
#include <dialex/arrow/batch.hpp>
#include <dialex/arrow/owned.hpp>
#include <dialex/rows/columns.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <system_error>
#include <utility>

namespace dialex::arrow {

/// A stream read once, front to back. It holds one batch at a time.
class stream_reader {
public:
    /// Asks the producer for the schema.
    explicit stream_reader(owned<ArrowArrayStream> stream) : stream_(std::move(stream)) {
        fetch(stream_->get_schema, raw_schema_);
        schema_ = arrow::schema_of(*raw_schema_);
    }

    stream_reader(stream_reader&&) noexcept = default;
    // Member by member, it would release a stream before its batch.
    stream_reader& operator=(stream_reader&&) = delete;
    ~stream_reader() = default;

    [[nodiscard]] const dialex::schema& schema() const noexcept { return schema_; }

    /// The next batch, valid until the next call; null at the end. Once a call has failed, every
    /// later one throws the same error, since no rows may be passed over unseen.
    const columns* next() {
        columns_.reset();
        raw_batch_.reset();
        if (failure_) {
            throw error(*failure_);
        }
        try {
            if (!has_ended_) {
                fetch(stream_->get_next, raw_batch_);
            }
            has_ended_ = !raw_batch_;
            if (has_ended_) {
                return nullptr;
            }
            columns_ = columns_of(*raw_schema_, *raw_batch_, rows_read_);
        } catch (const error& fault) {
            failure_ = fault;
            throw;
        }
        rows_read_ += columns_->size();
        return &*columns_;
    }

    [[nodiscard]] const ArrowSchema& raw_schema() const noexcept { return *raw_schema_; }

    /// The batch that `next` gave. Whoever moves it away keeps it, and so keeps copies of its
    /// columns valid.
    [[nodiscard]] owned<ArrowArray>& raw_batch() noexcept { return raw_batch_; }

private:
    template <class Callback, class T>
    void fetch(Callback* callback, owned<T>& into) {
        if (!stream_ || callback == nullptr) {
            fail(error_kind::illegal_value, "the Arrow stream is released");
        }
        // What a call that fails has written is not ours to release.
        T filled{};
        if (const int code = callback(stream_.get(), &filled); code != 0) {
            const char* const text = stream_->get_last_error == nullptr
                                         ? nullptr
                                         : stream_->get_last_error(stream_.get());
            fail(error_kind::illegal_value,
                 "the Arrow stream failed: " + (text != nullptr && *text != '\0'
                                                    ? std::string(text)
                                                    : std::generic_category().message(code)));
        }
        into = owned<T>(&filled);
    }

    // The stream is released last, which some producers need.
    owned<ArrowArrayStream> stream_;
    owned<ArrowSchema> raw_schema_;
    owned<ArrowArray> raw_batch_;
    dialex::schema schema_;
    std::optional<columns> columns_;
    std::size_t rows_read_ = 0;
    bool has_ended_ = false;
    std::optional<error> failure_;
};

} // namespace dialex::arrow
