#ifndef _WIN32

#include "system.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <thread>
#include <vector>

#include <iconv.h>
#include <sched.h>
#include <unistd.h>

namespace cli::system {
namespace {

int descriptor_of(stream which) noexcept {
    return which == stream::output ? STDOUT_FILENO : STDERR_FILENO;
}

template <class Call>
transfer transfer_by(Call call) {
    for (;;) {
        if (const auto count = call(); count >= 0) {
            return {static_cast<std::size_t>(count)};
        }
        if (errno != EINTR) {
            return {0, errno == EPIPE ? "" : std::generic_category().message(errno)};
        }
    }
}

} // namespace

std::vector<std::string> start(int argc, char** argv) {
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    return {argv + std::min(argc, 1), argv + argc};
}

std::size_t usable_cores() noexcept {
#ifdef __linux__
    if (cpu_set_t allowed; ::sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return static_cast<std::size_t>(CPU_COUNT(&allowed));
    }
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}

bool is_terminal(stream which) noexcept {
    return ::isatty(descriptor_of(which)) != 0;
}

transfer read_input(std::span<char> buffer) {
    return transfer_by([&] { return ::read(STDIN_FILENO, buffer.data(), buffer.size()); });
}

transfer write(stream which, std::string_view text) {
    return transfer_by([&] { return ::write(descriptor_of(which), text.data(), text.size()); });
}

class converter::state {
public:
    explicit state(iconv_t handle) noexcept : handle_(handle) {}
    state(const state&) = delete;
    state& operator=(const state&) = delete;
    ~state() { ::iconv_close(handle_); }

    /// Returns the cause of stopping, as `errno` has it, or 0.
    int step(char** from, std::size_t* left, std::string& out) {
        std::array<char, 4096> block;
        char* to = block.data();
        std::size_t room = block.size();
        const bool failed = ::iconv(handle_, from, left, &to, &room) == SIZE_MAX;
        const int cause = failed ? errno : 0;
        out.append(block.data(), to);
        return cause;
    }

private:
    iconv_t handle_;
};

converter::converter(const std::string& from, const std::string& to) {
    iconv_t handle = ::iconv_open(to.c_str(), from.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) != -1) {
        state_ = std::make_shared<state>(handle);
    }
}

converter::stop converter::convert(std::string_view& text, std::string& out) const {
    // iconv does not write through its input pointer.
    char* from = const_cast<char*>(text.data());
    std::size_t left = text.size();
    int cause = left > 0 ? E2BIG : 0;
    while (cause == E2BIG) {
        cause = state_->step(&from, &left, out);
    }
    text.remove_prefix(text.size() - left);
    return cause == 0 ? stop::done : cause == EINVAL ? stop::incomplete : stop::invalid;
}

void converter::finish(std::string& out) const {
    state_->step(nullptr, nullptr, out);
}

} // namespace cli::system

#endif
