#pragma once

#include "unicode.hpp"

#include <cerrno>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include <unistd.h>

namespace cli {

/// A fault that ends a command. The lines are escaped when they are printed.
struct failure : std::exception {
    std::vector<std::string> lines;
    int status = 1;

    explicit failure(std::string message) : lines{std::move(message)} {}

    [[nodiscard]] const char* what() const noexcept override { return lines.front().c_str(); }

    void hint(const std::string& advice) { lines.push_back("hint: " + advice); }
};

[[noreturn]] inline void wrong_call(std::string message) {
    failure fault(std::move(message));
    fault.status = 2;
    throw failure(fault);
}

/// The reader of standard output has gone, which is no fault.
struct closed_pipe : std::exception {};

/// A helper thread has met something that only the main worker may report, in its turn.
struct out_of_turn : std::exception {};

inline bool is_terminal(int descriptor) noexcept {
    return ::isatty(descriptor) != 0;
}

/// The line of standard error that shows progress. Empty text clears it.
inline void show_status(const std::string& text) {
    static bool shown = false;
    if (std::exchange(shown, !text.empty()) || shown) {
        static_cast<void>(std::fputs(("\r" + text + "\x1B[K").c_str(), stderr));
    }
}

inline void tell(const std::vector<std::string>& lines) {
    std::string text = "dialex: ";
    for (const std::string& line : lines) {
        text += printable(line) + '\n';
    }
    show_status("");
    static_cast<void>(std::fputs(text.c_str(), stderr));
}

inline void warn(const std::string& message) {
    tell({"warning: " + message});
}

/// Writes to standard output at once.
inline void print(std::string_view text) {
    static const bool shares_screen = is_terminal(STDOUT_FILENO);
    if (shares_screen) {
        show_status("");
    }
    while (!text.empty()) {
        const auto count = ::write(STDOUT_FILENO, text.data(), text.size());
        if (count >= 0) {
            text.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno == EPIPE) {
            throw closed_pipe();
        } else if (errno != EINTR) {
            throw failure("cannot write the output: " + std::generic_category().message(errno));
        }
    }
}

/// Runs a command, and reports its fault.
template <class Command>
int exit_status_of(Command command) {
    try {
        command();
        return 0;
    } catch (const closed_pipe&) {
        return 0;
    } catch (failure& fault) {
        if (fault.status == 2) {
            fault.hint("`dialex --help` and `dialex COMMAND --help` show the options");
        }
        tell(fault.lines);
        return fault.status;
    } catch (const std::exception& fault) {
        tell({fault.what()});
        return 1;
    }
}

} // namespace cli
