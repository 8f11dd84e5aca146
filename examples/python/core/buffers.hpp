#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>
#include <cstdint>
#include <stdexcept>

namespace core {

namespace py = pybind11;

/// The memory of a one-dimensional array of T. Make and destroy it with the GIL; between those it
/// needs none.
template <class T>
class array_view {
public:
    explicit array_view(const py::buffer& array, bool writable = false)
        : info_(array.request(writable)) {
        if (info_.ndim != 1 || info_.itemsize != sizeof(T) || info_.strides[0] < 0 ||
            (reinterpret_cast<std::uintptr_t>(info_.ptr) | stride()) % alignof(T) != 0 ||
            (writable && stride() != sizeof(T))) {
            throw std::invalid_argument("the array does not have the layout that is needed");
        }
    }

    [[nodiscard]] std::size_t size() const noexcept { return static_cast<std::size_t>(info_.size); }
    [[nodiscard]] std::size_t stride() const noexcept {
        return static_cast<std::size_t>(info_.strides[0]);
    }

    /// The first of `count` elements, which are `stride()` bytes apart.
    [[nodiscard]] T* at(std::size_t first, std::size_t count) const {
        if (first + count > size()) {
            throw std::invalid_argument("the array is too short");
        }
        return step(static_cast<T*>(info_.ptr), first, stride());
    }

    static T* step(T* first, std::size_t index, std::size_t stride) noexcept {
        return reinterpret_cast<T*>(reinterpret_cast<char*>(first) + index * stride);
    }

private:
    py::buffer_info info_;
};

} // namespace core
