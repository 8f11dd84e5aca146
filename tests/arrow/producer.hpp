#pragma once

#include <dialex/arrow.hpp>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

/// A small producer of the Arrow C interfaces. Each buffer has exactly its size, so that a
/// sanitizer sees any read beyond it.
namespace producer {

using bytes = std::optional<std::string>;

template <class T>
std::string bytes_of(const std::vector<T>& cells) {
    std::string made(cells.size() * sizeof(T), '\0');
    if (!cells.empty()) {
        std::memcpy(made.data(), cells.data(), made.size());
    }
    return made;
}

inline std::string bits_of(const std::vector<bool>& truths) {
    std::string made((truths.size() + 7) / 8, '\0');
    for (std::size_t i = 0; i < truths.size(); ++i) {
        made[i / 8] = static_cast<char>(made[i / 8] | (truths[i] ? 1 << i % 8 : 0));
    }
    return made;
}

struct array {
    std::string name{};
    std::string format{};
    std::int64_t length = 0;
    std::vector<bytes> buffers{};
    std::int64_t null_count = 0;
    std::int64_t offset = 0;
    std::vector<array> children{};
    /// One or none.
    std::vector<array> dictionary{};
    /// How far each buffer lies from an aligned address.
    std::size_t skew = 0;
};

inline array batch_of(std::int64_t length, std::vector<array> children) {
    return {.format = "+s", .length = length, .buffers = {{}}, .children = std::move(children)};
}

/// Structs that were handed out, less those that were released.
inline int alive = 0;

template <class T>
struct memory {
    array source;
    std::deque<dialex::arrow::owned<T>> parts{};
    std::vector<T*> children{};
    std::vector<std::vector<char>> blocks{};
    std::vector<const void*> buffers{};
};

template <class Memory, class T>
void release(T* released) {
    delete static_cast<Memory*>(released->private_data);
    released->release = nullptr;
    --alive;
}

inline void describe(ArrowSchema& made, memory<ArrowSchema>& kept) {
    made.format = kept.source.format.c_str();
    made.name = kept.source.name.empty() ? nullptr : kept.source.name.c_str();
}

inline void describe(ArrowArray& made, memory<ArrowArray>& kept) {
    for (const bytes& each : kept.source.buffers) {
        const std::string padded = std::string(kept.source.skew, '\0') + each.value_or("");
        const auto& block = kept.blocks.emplace_back(padded.begin(), padded.end());
        kept.buffers.push_back(each && !each->empty() ? block.data() + kept.source.skew : nullptr);
    }
    made.length = kept.source.length;
    made.null_count = kept.source.null_count;
    made.offset = kept.source.offset;
    made.n_buffers = static_cast<std::int64_t>(kept.buffers.size());
    made.buffers = kept.buffers.data();
}

/// An ArrowSchema, which flags nothing as nullable, or an ArrowArray.
template <class T>
dialex::arrow::owned<T> exported(const array& source) {
    auto kept = std::make_unique<memory<T>>(memory<T>{source});
    T made{};
    describe(made, *kept);
    for (const array& child : source.children) {
        kept->children.push_back(kept->parts.emplace_back(exported<T>(child)).get());
    }
    for (const array& entries : source.dictionary) {
        made.dictionary = kept->parts.emplace_back(exported<T>(entries)).get();
    }
    made.n_children = static_cast<std::int64_t>(kept->children.size());
    made.children = kept->children.data();
    made.private_data = kept.release();
    made.release = release<memory<T>, T>;
    ++alive;
    return dialex::arrow::owned<T>(&made);
}

struct script {
    std::vector<array> batches;
    /// The call that fails, where 0 is that for the schema.
    std::optional<std::size_t> failing_call{};
    const char* message = nullptr;
    std::size_t calls = 0;
};

inline dialex::arrow::owned<ArrowArrayStream> stream_of(script planned) {
    ArrowArrayStream made{};
    made.get_schema = [](ArrowArrayStream* self, ArrowSchema* out) {
        auto& state = *static_cast<script*>(self->private_data);
        if (state.failing_call == state.calls++) {
            return EIO;
        }
        exported<ArrowSchema>(state.batches.front()).move_to(out);
        return 0;
    };
    made.get_next = [](ArrowArrayStream* self, ArrowArray* out) {
        auto& state = *static_cast<script*>(self->private_data);
        const std::size_t call = state.calls++;
        if (state.failing_call == call || call > state.batches.size() + 1) {
            return EIO;
        }
        out->release = nullptr;
        if (call <= state.batches.size()) {
            exported<ArrowArray>(state.batches[call - 1]).move_to(out);
        }
        return 0;
    };
    made.get_last_error = [](ArrowArrayStream* self) {
        return static_cast<script*>(self->private_data)->message;
    };
    made.private_data = new script(std::move(planned));
    made.release = release<script, ArrowArrayStream>;
    ++alive;
    return dialex::arrow::owned<ArrowArrayStream>(&made);
}

} // namespace producer
