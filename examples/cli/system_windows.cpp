#ifdef _WIN32

#include "system.hpp"
#include "utf8.hpp"
#include "windows_encoding.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

// The C library's streams and `argv` are passed by: they change line ends, stop at Ctrl-Z, expand
// wildcards, and lose what the system's code page lacks.
namespace cli::system {
namespace {

/// Half a surrogate pair is kept as bytes that are not UTF-8, for the caller to refuse.
std::string narrowed(std::wstring_view wide) {
    static const converter decoder("UTF-16LE", "UTF-8");
    std::string_view rest(reinterpret_cast<const char*>(wide.data()), 2 * wide.size());
    std::string text;
    for (; decoder.convert(rest, text) != converter::stop::done; rest.remove_prefix(2)) {
        text += "\xED\xA0\x80";
    }
    return text;
}

/// By the rules of Microsoft's present C library, in which "" between quotes is a quote.
std::vector<std::string> split_arguments(std::string_view line) {
    std::vector<std::string> arguments(1);
    bool is_quoted = false;
    bool is_between = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        if (!is_quoted && (line[at] == ' ' || line[at] == '\t')) {
            is_between = true;
            continue;
        }
        std::string& word =
            std::exchange(is_between, false) ? arguments.emplace_back() : arguments.back();
        // The program's name has no escapes.
        const bool has_escapes = arguments.size() > 1;
        const std::size_t slashes =
            has_escapes ? std::min(line.find_first_not_of('\\', at), line.size()) - at : 0;
        if (!line.substr(at + slashes).starts_with('"')) {
            const std::size_t size = std::max<std::size_t>(slashes, 1);
            word += line.substr(at, size);
            at += size - 1;
            continue;
        }
        word.append(slashes / 2, '\\');
        at += slashes;
        if (slashes % 2 == 1) {
            word += '"';
        } else if (has_escapes && is_quoted && line.substr(at).starts_with("\"\"")) {
            word += line[++at];
        } else {
            is_quoted = !is_quoted;
        }
    }
    arguments.erase(arguments.begin());
    return arguments;
}

HANDLE handle_of(stream which) noexcept {
    return ::GetStdHandle(which == stream::output ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

/// `_isatty` would take NUL for one too.
bool is_console(HANDLE handle) noexcept {
    DWORD mode = 0;
    return ::GetConsoleMode(handle, &mode) != 0;
}

/// What the last call's failure means. A pipe whose other end has closed is no fault.
transfer failed_transfer() {
    const DWORD cause = ::GetLastError();
    if (cause == ERROR_BROKEN_PIPE || cause == ERROR_NO_DATA || cause == ERROR_PIPE_NOT_CONNECTED ||
        cause == ERROR_HANDLE_EOF) {
        return {};
    }
    std::array<wchar_t, 512> words{};
    const DWORD size =
        ::FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, cause,
                         0, words.data(), static_cast<DWORD>(words.size()), nullptr);
    std::string fault = narrowed({words.data(), size});
    fault.erase(fault.find_last_not_of(".\r\n") + 1);
    return {0, fault.empty() ? "error " + std::to_string(cause) : fault};
}

DWORD count_for_one_call(std::size_t size) noexcept {
    return static_cast<DWORD>(std::min(size, std::size_t{16} << 20));
}

/// A line that starts with Ctrl-Z ends the input, as in other programs.
transfer read_console(HANDLE console, std::span<char> buffer) {
    static std::string unread;
    if (unread.empty()) {
        std::wstring line;
        std::array<wchar_t, 4096> typed{};
        for (DWORD count = 1; count > 0 && !line.ends_with(L'\n');) {
            if (::ReadConsoleW(console, typed.data(), static_cast<DWORD>(typed.size()), &count,
                               nullptr) == 0) {
                return failed_transfer();
            }
            line.append(typed.data(), count);
        }
        unread = line.starts_with(L'\x1A') ? "" : narrowed(line);
    }
    const std::size_t count = unread.copy(buffer.data(), buffer.size());
    unread.erase(0, count);
    return {count};
}

/// As UTF-16, so that the console's code page has no say.
transfer write_console(HANDLE console, std::string_view text) {
    constexpr std::size_t most_at_once = 8192;
    std::wstring wide;
    std::string_view rest = text;
    while (!rest.empty() && wide.size() < most_at_once) {
        const character c = take_character(rest);
        wide += utf16_of(c.valid ? c.code : U'\uFFFD');
    }
    for (DWORD count = 0; !wide.empty(); wide.erase(0, count)) {
        if (::WriteConsoleW(console, wide.data(), count_for_one_call(wide.size()), &count,
                            nullptr) == 0) {
            return failed_transfer();
        }
    }
    return {text.size() - rest.size()};
}

} // namespace

std::vector<std::string> start(int /*argc*/, char** /*argv*/) {
    const std::string line = narrowed(::GetCommandLineW());
    if (utf8_prefix(line) != line.size()) {
        throw std::invalid_argument("the command line is not valid Unicode");
    }
    return split_arguments(line);
}

std::size_t usable_cores() noexcept {
    DWORD_PTR allowed = 0;
    DWORD_PTR all = 0;
    if (::GetProcessAffinityMask(::GetCurrentProcess(), &allowed, &all) != 0 && allowed != 0) {
        return static_cast<std::size_t>(std::popcount(allowed));
    }
    return std::max(1U, std::thread::hardware_concurrency());
}

bool is_terminal(stream which) noexcept {
    static const bool output = is_console(handle_of(stream::output));
    static const bool errors = is_console(handle_of(stream::errors));
    return which == stream::output ? output : errors;
}

transfer read_input(std::span<char> buffer) {
    static const HANDLE input = ::GetStdHandle(STD_INPUT_HANDLE);
    if (static const bool is_typed = is_console(input); is_typed) {
        return read_console(input, buffer);
    }
    // A pipe that is still open passes on a write of no bytes, which is not the end.
    DWORD count = 0;
    do {
        if (::ReadFile(input, buffer.data(), count_for_one_call(buffer.size()), &count, nullptr) ==
            0) {
            return failed_transfer();
        }
    } while (count == 0 && ::PeekNamedPipe(input, nullptr, 0, nullptr, nullptr, nullptr) != 0);
    return {count};
}

transfer write(stream which, std::string_view text) {
    if (is_terminal(which)) {
        return write_console(handle_of(which), text);
    }
    DWORD count = 0;
    // A pipe that does not wait takes nothing while it is full.
    while (::WriteFile(handle_of(which), text.data(), count_for_one_call(text.size()), &count,
                       nullptr) != 0) {
        if (count > 0) {
            return {count};
        }
        ::Sleep(1);
    }
    return failed_transfer();
}

class converter::state {
public:
    state(windows_encoding from, windows_encoding to)
        : from_(std::move(from)), to_(std::move(to)) {}

    stop convert(std::string_view& text, std::string& out) {
        while (!text.empty()) {
            const auto [result, code, size] = from_.read(text);
            if (result != stop::done) {
                finish(out);
                return result;
            }
            if (from_.has_separate_accents()) {
                hold(code, out);
            } else if (!to_.write(code, out)) {
                return stop::invalid;
            }
            text.remove_prefix(size);
        }
        return stop::done;
    }

    void finish(std::string& out) {
        if (held_) {
            to_.write(*std::exchange(held_, std::nullopt), out);
        }
    }

private:
    /// The next character may be this one's accent.
    void hold(char32_t code, std::string& out) {
        if (const auto joined = held_ ? from_.with_accent(*held_, code) : std::nullopt) {
            held_ = joined;
            return finish(out);
        }
        finish(out);
        held_ = code;
    }

    windows_encoding from_;
    windows_encoding to_;
    std::optional<char32_t> held_;
};

converter::converter(const std::string& from, const std::string& to) {
    auto source = windows_encoding::named(from);
    auto target = windows_encoding::named(to);
    if (source && target) {
        state_ = std::make_shared<state>(*std::move(source), *std::move(target));
    }
}

converter::stop converter::convert(std::string_view& text, std::string& out) const {
    return state_->convert(text, out);
}

void converter::finish(std::string& out) const {
    state_->finish(out);
}

} // namespace cli::system

#endif
