#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <string_view>
#include <utility>

/// iconv knows encodings by name, and Windows by number. The tool takes either on both.
namespace cli {

/// In capitals, without signs, and without a word that only goes before a number.
inline std::string encoding_key(std::string_view spelling) {
    std::string key;
    for (const char c : spelling) {
        if (c != ' ' && c != '-' && c != '_') {
            key += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
        }
    }
    for (const std::string_view prefix : {"ANSI", "OEM", "WINDOWS", "CP", "ISO"}) {
        if (key.starts_with(prefix) && key.size() > prefix.size() &&
            key.find_first_not_of("0123456789", prefix.size()) == key.npos) {
            key.erase(0, prefix.size());
        }
    }
    return key;
}

/// The code pages that iconv does not know by their numbers.
inline constexpr auto named_code_pages = std::to_array<std::pair<int, std::string_view>>({
    {65001, "UTF-8"},     {1200, "UTF-16LE"}, {1201, "UTF-16BE"},     {12000, "UTF-32LE"},
    {12001, "UTF-32BE"},  {65000, "UTF-7"},   {20127, "ASCII"},       {20269, "ISO_6937"},
    {10000, "MACINTOSH"}, {10017, "MAC-UK"},  {10079, "MAC-IS"},      {10029, "MAC-CENTRALEUROPE"},
    {20866, "KOI8-R"},    {21866, "KOI8-U"},  {708, "ISO-8859-6"},    {38598, "ISO-8859-8"},
    {20932, "EUC-JP"},    {51932, "EUC-JP"},  {50220, "ISO-2022-JP"}, {20936, "EUC-CN"},
    {51936, "EUC-CN"},    {54936, "GB18030"}, {51949, "EUC-KR"},      {37, "IBM037"},
});

/// Windows numbers the parts of ISO 8859 from the one after this.
inline constexpr int before_iso_8859 = 28590;

/// iconv's name for an encoding as people and .cpg files spell it: 1252, "ANSI 1251", 88591, utf8.
inline std::string iconv_name(std::string_view spelling) {
    const std::string key = encoding_key(spelling);
    constexpr auto aliases = std::to_array<std::pair<std::string_view, const char*>>({
        {"UTF8", "UTF-8"},
        {"UTF8SIG", "UTF-8"},
        {"UTF16LE", "UTF-16LE"},
        {"UTF16BE", "UTF-16BE"},
        {"LATIN1", "ISO-8859-1"},
        {"SHIFTJIS", "CP932"},
        {"SJIS", "CP932"},
    });
    for (const auto& [alias, name] : aliases) {
        if (key == alias) {
            return name;
        }
    }
    for (const auto& [page, name] : named_code_pages) {
        if (key == std::to_string(page)) {
            return std::string(name);
        }
    }
    if (key.find_first_not_of("0123456789") != key.npos) {
        return std::string(spelling);
    }
    if (key.size() == 5 && key > "28590" && key <= "28606") {
        return "ISO-8859-" + std::to_string(std::stoi(key) - before_iso_8859);
    }
    return key.starts_with("8859")  ? "ISO-8859-" + key.substr(4)
           : key.starts_with("125") ? "windows-" + key
                                    : "CP" + key;
}

/// Windows' number for one of iconv's names, or 0.
inline int code_page_named(std::string_view name) {
    const std::string key = encoding_key(name);
    const auto number_after = [&key](std::string_view prefix) {
        const char* const end = key.data() + key.size();
        int number = 0;
        return key.starts_with(prefix) &&
                       std::from_chars(key.data() + prefix.size(), end, number).ptr == end
                   ? number
                   : 0;
    };
    if (const int part = number_after("8859"); part > 0 && part <= 16) {
        return before_iso_8859 + part;
    }
    constexpr auto others = std::to_array<std::pair<int, std::string_view>>({
        {1200, "UTF16"},        {12000, "UTF32"},  {20127, "USASCII"}, {10000, "MAC"},
        {10007, "MACCYRILLIC"}, {936, "GBK"},      {936, "GB2312"},    {936, "EUCCN"},
        {950, "BIG5"},          {949, "UHC"},      {949, "EUCKR"},     {932, "WINDOWS31J"},
        {1361, "JOHAB"},        {874, "TIS620"},   {28592, "LATIN2"},  {28593, "LATIN3"},
        {28594, "LATIN4"},      {28599, "LATIN5"}, {28603, "LATIN7"},  {28605, "LATIN9"},
    });
    const auto is_it = [&key](const auto& each) { return encoding_key(each.second) == key; };
    if (const auto found = std::ranges::find_if(others, is_it); found != others.end()) {
        return found->first;
    }
    const auto found = std::ranges::find_if(named_code_pages, is_it);
    return found != named_code_pages.end() ? found->first
                                           : std::max(number_after(""), number_after("IBM"));
}

} // namespace cli
