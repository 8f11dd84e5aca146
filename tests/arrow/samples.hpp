#pragma once

#include "arrow/producer.hpp"

#include <dialex/values/value.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// An array of each supported type, with the values that it stands for.
namespace samples {

using dialex::value;

/// Some slots of a type. The first is never shown: it lies under the nulls.
struct kind {
    std::string format;
    /// Each slot's bytes, or its text.
    std::vector<std::string> slots;
    std::vector<value> values;
    std::vector<kind> dictionary{};
};

template <class T>
kind fixed(std::string format, T garbage, const std::vector<std::pair<T, value>>& cells) {
    kind made{std::move(format), {producer::bytes_of<T>({garbage})}, {nullptr}};
    for (const auto& [stored, meant] : cells) {
        made.slots.push_back(producer::bytes_of<T>({stored}));
        made.values.push_back(meant);
    }
    return made;
}

template <class T>
kind numbers(std::string format) {
    using range = std::numeric_limits<T>;
    std::vector<std::pair<T, value>> cells;
    for (const T each :
         {T(0), T(3), T(100.3), range::max(), T(range::max() - 1), range::lowest()}) {
        cells.emplace_back(each, each);
    }
    return fixed<T>(std::move(format), T(77), cells);
}

inline kind texts(std::string format) {
    kind made{std::move(format), {"under a null, and long"}, {nullptr}};
    for (const std::string_view each :
         {"", "ore", "Østfold", "twelve bytes", "thirteen byte", "ore of a much longer name"}) {
        made.slots.emplace_back(each);
        made.values.push_back(made.format.ends_with('z') || made.format == "Z"
                                  ? value(dialex::raw_view{each})
                                  : value(each));
    }
    return made;
}

/// Index 0 is a null of the dictionary's own.
template <class Index>
kind dictionary_of(std::string format, kind entries, int size = 14) {
    std::vector<std::pair<Index, value>> cells;
    for (int i = 0; i < size; i += 1 + size / 20) {
        cells.emplace_back(Index(i), entries.values[std::size_t(i) % entries.values.size()]);
    }
    kind made = fixed<Index>(std::move(format), Index(-3), cells);
    made.dictionary = {std::move(entries)};
    return made;
}

template <class Unit>
kind moments(std::string format) {
    std::vector<std::pair<std::int64_t, value>> cells;
    for (const std::int64_t count : {0, -1, 1'700'000'001, -1'700'000'001}) {
        const auto floored = std::chrono::floor<std::chrono::milliseconds>(Unit(count));
        cells.emplace_back(count, dialex::timestamp::from_unix_milliseconds(floored.count()));
    }
    return fixed<std::int64_t>(std::move(format), INT64_MIN, cells);
}

inline value number(std::string_view digits) {
    return dialex::decimal::parse(digits).value();
}

inline value date(int year, int month, int day) {
    return dialex::calendar_date::from_parts(year, month, day);
}

/// The least significant half first.
struct wide {
    std::uint64_t low;
    std::int64_t high;
};

inline std::vector<kind> every_kind() {
    using dialex::time_of_day;
    using std::int32_t;
    using std::int64_t;
    // 1005 times ten to the 17th is 5 * 2^64 + 8266279631452241920.
    const kind long_decimals = fixed<wide>("d:38,18", {1, 77},
                                           {{{8266279631452241920U, 5}, number("100.5")},
                                            {{0 - 8266279631452241920U, -6}, number("-100.5")},
                                            {{1, 0}, number("1e-18")}});
    const kind days = fixed<int32_t>("tdD", 5,
                                     {{0, date(1970, 1, 1)},
                                      {-1, date(1969, 12, 31)},
                                      {19782, date(2024, 2, 29)},
                                      {INT32_MAX, dialex::calendar_date{}}});
    const kind truths{"b", {"1", "0", "1"}, {nullptr, false, true}};
    return {
        numbers<double>("g"),
        numbers<float>("f"),
        numbers<std::int8_t>("c"),
        numbers<std::uint8_t>("C"),
        numbers<std::int16_t>("s"),
        numbers<std::uint16_t>("S"),
        numbers<int32_t>("i"),
        numbers<std::uint32_t>("I"),
        numbers<int64_t>("l"),
        numbers<std::uint64_t>("L"),
        fixed<std::uint16_t>("e", 0x7E00,
                             {{0x3E00, 1.5F}, {0xC200, -3.F}, {1, 0x1p-24F}, {0x7BFF, 65504.F}}),
        fixed<wide>("d:10,2", {1, 77},
                    {{{12345, 0}, number("123.45")}, {{0 - std::uint64_t{5}, -1}, number("-.05")}}),
        long_decimals,
        fixed<int32_t>("d:9,-2,32", 1, {{-7, number("-700")}, {0, 0}}),
        fixed<int64_t>("d:18,1,64", 1, {{-75, number("-7.5")}, {31, number("3.1")}}),
        truths,
        texts("u"),
        texts("U"),
        texts("vu"),
        texts("z"),
        texts("Z"),
        texts("vz"),
        {"w:2", {"xx", "ab", "cd"}, {nullptr, dialex::raw_view{"ab"}, dialex::raw_view{"cd"}}},
        days,
        fixed<int64_t>("tdm", 5, {{86'400'000, date(1970, 1, 2)}, {-1, date(1969, 12, 31)}}),
        moments<std::chrono::seconds>("tss:"),
        moments<std::chrono::milliseconds>("tsm:UTC"),
        moments<std::chrono::microseconds>("tsu:Australia/Perth"),
        moments<std::chrono::nanoseconds>("tsn:"),
        fixed<int32_t>("tts", -1, {{0, time_of_day{0}}, {86'399, time_of_day{86'399'000}}}),
        fixed<int32_t>("ttm", 86'400'000, {{5, time_of_day{5}}}),
        fixed<int64_t>("ttu", INT64_MAX, {{5'999, time_of_day{5}}}),
        fixed<int64_t>("ttn", -1, {{86'399'999'999'999, time_of_day{86'399'999}}}),
        dictionary_of<std::int8_t>("c", texts("u")),
        dictionary_of<std::uint8_t>("C", numbers<float>("f")),
        dictionary_of<std::int16_t>("s", texts("vu"), 300),
        dictionary_of<std::uint16_t>("S", truths),
        dictionary_of<int32_t>("i", numbers<std::uint64_t>("L")),
        dictionary_of<std::uint32_t>("I", days),
        dictionary_of<int64_t>("l", long_decimals),
        dictionary_of<std::uint64_t>("L", texts("Z")),
    };
}

template <class Offset>
std::vector<producer::bytes> with_offsets(const std::vector<std::string>& cells) {
    std::vector<Offset> offsets{0};
    std::string all;
    for (const std::string& each : cells) {
        offsets.push_back(static_cast<Offset>((all += each).size()));
    }
    return {{}, producer::bytes_of(offsets), all};
}

/// Long texts go to two buffers in turn, and the view of a null points nowhere.
inline std::vector<producer::bytes> with_views(const std::vector<std::string>& cells,
                                               const std::vector<bool>& present) {
    std::string views;
    std::string data[2];
    for (std::size_t i = 0; i < cells.size(); ++i) {
        std::string view = producer::bytes_of<std::uint32_t>({std::uint32_t(cells[i].size())});
        if (cells[i].size() <= 12) {
            view += cells[i];
        } else {
            view += cells[i].substr(0, 4) +
                    producer::bytes_of<std::uint32_t>(
                        {present[i] ? std::uint32_t(i % 2) : 9, std::uint32_t(data[i % 2].size())});
            data[i % 2] += cells[i];
        }
        view.resize(16);
        views += view;
    }
    const std::vector sizes{std::int64_t(data[0].size()), std::int64_t(data[1].size())};
    return {{}, views, data[0], data[1], producer::bytes_of(sizes)};
}

/// The array of these slots, less the first `offset`.
inline producer::array array_of(const kind& type, const std::vector<std::size_t>& slots,
                                std::size_t offset = 0) {
    std::vector<std::string> cells;
    std::vector<bool> present;
    std::vector<bool> truths;
    std::string joined;
    std::int64_t nulls = 0;
    for (const std::size_t slot : slots) {
        nulls += slot == 0 && cells.size() >= offset ? 1 : 0;
        joined += cells.emplace_back(type.slots[slot]);
        present.push_back(slot != 0);
        truths.push_back(cells.back() == "1");
    }
    const std::string& format = type.format;
    producer::array made{"X", format, std::int64_t(slots.size() - offset)};
    made.buffers =
        format == "u" || format == "z"   ? with_offsets<std::int32_t>(cells)
        : format == "U" || format == "Z" ? with_offsets<std::int64_t>(cells)
        : format[0] == 'v'
            ? with_views(cells, present)
            : std::vector<producer::bytes>{{}, format == "b" ? producer::bits_of(truths) : joined};
    made.buffers[0] = nulls == 0 ? producer::bytes() : producer::bits_of(present);
    made.null_count = offset % 2 == 0 ? nulls : -1;
    made.offset = std::int64_t(offset);
    for (const kind& entries : type.dictionary) {
        std::vector<std::size_t> all{1, 1, 1};
        for (std::size_t i = 0; i < (format == "s" ? 300 : 14); ++i) {
            all.push_back(i % entries.slots.size());
        }
        made.dictionary.push_back(array_of(entries, all, 3));
    }
    return made;
}

} // namespace samples
