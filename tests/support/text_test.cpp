#include "helpers/catch.hpp"

#include <dialex/support/text.hpp>

#include <algorithm>
#include <cstddef>
#include <random>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

using namespace dialex::detail;

static_assert(find_bytes("mississippi", "ssi", 3) == 5 && find_bytes("abc", "", 4) == npos);
static_assert(find_last_bytes("mississippi", "issi") == 4);
static_assert(without_trailing("a b  ") == "a b" && length_within<4>("ab\0c") == 2);
static_assert(same_bytes("CA", "CA") && compare_bytes("a", "\xFF") < 0);

namespace {

/// Bytes with nothing around them, so that a sanitizer sees any stray read.
struct tight_text {
    std::vector<char> bytes;

    operator std::string_view() const { return {bytes.data(), bytes.size()}; }
};

class text_source {
public:
    std::size_t below(std::size_t bound) { return engine_() % bound; }

    /// From an alphabet of 1 to 4 bytes, so that near misses are common.
    tight_text text(std::size_t size) {
        const std::size_t letters = 1 + below(4);
        tight_text result{std::vector<char>(size)};
        std::generate_n(result.bytes.begin(), size, [&] { return " a\xFE\0"[below(letters)]; });
        return result;
    }

    /// A copy of `text`, in which one byte may differ.
    tight_text like(std::string_view text) {
        tight_text result{{text.begin(), text.end()}};
        if (!text.empty() && below(3) != 0) {
            result.bytes[below(text.size())] = "a\xFE"[below(2)];
        }
        return result;
    }

private:
    std::mt19937_64 engine_{1};
};

int sign_of(int n) {
    return std::clamp(n, -1, 1);
}

template <std::size_t... Widths>
bool lengths_agree(text_source& source, std::index_sequence<Widths...>) {
    const auto agrees = [&](std::size_t width, auto measure) {
        std::vector<char> field(width, 'x');
        for (std::size_t nuls = source.below(3); nuls > 0; --nuls) {
            field[source.below(width)] = '\0';
        }
        const auto end = std::find(field.begin(), field.end(), '\0');
        return measure(field.data()) == static_cast<std::size_t>(end - field.begin());
    };
    return (agrees(Widths, length_within<Widths>) && ...);
}

} // namespace

TEST_CASE("comparing, trimming and copying agree with std::string_view") {
    text_source source;
    for (int round = 0; round < 20'000; ++round) {
        const tight_text left = source.text(source.below(80));
        const std::string_view a = left;
        const tight_text right = source.like(a.substr(0, source.below(2 * a.size() + 1)));
        const std::string_view b = right;
        tight_text copy{std::vector<char>(a.size(), '?')};
        const bool agree = same_bytes(a, b) == (a == b) &&
                           sign_of(compare_bytes(a, b)) == sign_of(a.compare(b)) &&
                           sign_of(compare_bytes(b, a)) == sign_of(b.compare(a)) &&
                           without_trailing(a) == a.substr(0, a.find_last_not_of(' ') + 1) &&
                           copy_bytes(a, copy.bytes.data()) == copy.bytes.data() + a.size() &&
                           copy.bytes == left.bytes;
        if (!agree) {
            FAIL("round " << round << ": '" << a << "' and '" << b << "'");
        }
    }
    CHECK(without_trailing("x" + std::string(100, '0'), '0').size() == 1);
}

TEST_CASE("a fixed-width field ends at its first NUL") {
    text_source source;
    bool agree = true;
    for (int round = 0; round < 500; ++round) {
        agree =
            agree &&
            lengths_agree(
                source,
                std::index_sequence<1, 2, 3, 4, 7, 8, 11, 16, 17, 32, 33, 40, 63, 64, 65, 200>{});
    }
    CHECK(agree);
}

TEST_CASE("searches agree with std::string_view") {
    text_source source;
    for (int round = 0; round < 30'000; ++round) {
        const tight_text held = source.text(source.below(round % 2 == 0 ? 36 : 200));
        const std::string_view text = held;
        const std::size_t size = source.below(round % 3 == 0 ? 50 : 8);
        const tight_text sought =
            round % 5 == 0 ? source.text(size)
                           : source.like(text.substr(source.below(text.size() + 1), size));
        const std::string_view needle = sought;
        const std::size_t from = source.below(text.size() + 2);
        const bool agree = find_bytes(text, needle) == text.find(needle) &&
                           find_bytes(text, needle, from) == text.find(needle, from) &&
                           find_last_bytes(text, needle) == text.rfind(needle) &&
                           two_way_search(text, needle, from) == text.find(needle, from);
        if (!agree) {
            FAIL("round " << round << ": '" << needle << "' in '" << text << "' from " << from);
        }
    }
    CHECK(find_bytes("abc", "a", npos) == npos);
}

TEST_CASE("searches stay linear where a naive one would take hours") {
    const std::string run(std::size_t{1} << 18, 'a');
    const std::string text(std::size_t{1} << 21, 'a');
    const std::string needles[] = {run + 'b', 'b' + run, "ab" + run, run + 'b' + run};
    for (const std::string& needle : needles) {
        CHECK(find_bytes(text + needle, needle) == text.size());
        CHECK(find_last_bytes(needle + text, needle) == 0);
    }
}
