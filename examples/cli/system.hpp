#pragma once

#include <boost/config.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// These change only the speed.
#define CLI_NOINLINE BOOST_NOINLINE
#if __has_cpp_attribute(gnu::flatten)
#define CLI_FLATTEN [[gnu::flatten]]
#else
#define CLI_FLATTEN
#endif

/// All that the tool needs beyond standard C++. system_posix.cpp and system_windows.cpp define it.
namespace cli::system {

#ifdef _WIN32
inline constexpr bool is_windows = true;
#else
inline constexpr bool is_windows = false;
#endif

/// Call it first. Returns the arguments after the program's name, which on Windows it makes UTF-8.
std::vector<std::string> start(int argc, char** argv);

/// How many cores this process may run on.
std::size_t usable_cores() noexcept;

enum class stream : std::uint8_t { output, errors };

bool is_terminal(stream which) noexcept;

struct transfer {
    /// 0 at the end of the input, or if the reader of the output has gone.
    std::size_t count = 0;
    /// The system's words, if it failed.
    std::string fault{};
};

/// Waits for some of standard input; `buffer` is not empty. What is typed comes as UTF-8.
transfer read_input(std::span<char> buffer);

/// Writes some of `text`, which is not empty. A terminal takes it for UTF-8.
transfer write(stream which, std::string_view text);

/// From one encoding to another, by the names of `iconv_name`. It never substitutes a character.
class converter {
public:
    enum class stop : std::uint8_t { done, invalid, incomplete };

    converter(const std::string& from, const std::string& to);

    [[nodiscard]] bool exists() const noexcept { return state_ != nullptr; }

    /// Moves what can be converted from the start of `text` to the end of `out`.
    stop convert(std::string_view& text, std::string& out) const;

    /// Releases a letter held back for its accents, and forgets any shift state.
    void finish(std::string& out) const;

private:
    class state;
    std::shared_ptr<state> state_;
};

} // namespace cli::system
