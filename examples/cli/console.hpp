#pragma once

#include "system.hpp"
#include "unicode.hpp"

#include <algorithm>
#include <cstddef>
#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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

using system::is_terminal;
using system::stream;

/// Returns the last transfer, which has a count of 0 if it fell short.
inline system::transfer write_all(stream which, std::string_view text) {
    system::transfer last{1};
    for (; !text.empty() && last.count > 0; text.remove_prefix(last.count)) {
        last = system::write(which, text);
    }
    return last;
}

/// The line of standard error that shows progress. Empty text clears it, with spaces, since not
/// every console knows escape sequences.
inline void show_status(const std::string& text) {
    static std::size_t width = 0;
    if (width > 0 || !text.empty()) {
        std::string line = text;
        line.resize(std::max(text.size(), std::exchange(width, text.size())), ' ');
        write_all(stream::errors, '\r' + line + (text.empty() ? "\r" : ""));
    }
}

inline void tell(const std::vector<std::string>& lines) {
    std::string text = "dialex: ";
    for (const std::string& line : lines) {
        text += printable(line) + '\n';
    }
    show_status("");
    write_all(stream::errors, text);
}

inline void warn(const std::string& message) {
    tell({"warning: " + message});
}

/// Writes to standard output at once.
inline void print(std::string_view text) {
    static const bool shares_screen = is_terminal(stream::output);
    if (shares_screen) {
        show_status("");
    }
    const system::transfer last = write_all(stream::output, text);
    if (!last.fault.empty()) {
        throw failure("cannot write the output: " + last.fault);
    }
    if (last.count == 0) {
        throw closed_pipe();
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
