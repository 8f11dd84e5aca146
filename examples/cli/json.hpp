#pragma once

#include "unicode.hpp"

#include <dialex/values/error.hpp>

#include <nlohmann/json.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// A JSON value that keeps its members in order, and its numbers as they were written.
struct json {
    enum class kind : std::uint8_t { null, boolean, number, string, array, object };

    kind type = kind::null;
    /// A string's content, or the spelling of another scalar.
    std::string text = "null";
    /// Its name in the object that holds it.
    std::string key{};
    std::vector<json> items{};

    /// Null for a member that is missing or is null.
    [[nodiscard]] const json* find(std::string_view name) const noexcept {
        for (const json& item : items) {
            if (item.key == name) {
                return item.type == kind::null ? nullptr : &item;
            }
        }
        return nullptr;
    }

    [[nodiscard]] std::string dump() const {
        if (type != kind::array && type != kind::object) {
            return type == kind::string ? json_string(text) : text;
        }
        std::string inner;
        for (const json& item : items) {
            inner += inner.empty() ? "" : ",";
            inner += (type == kind::object ? json_string(item.key) + ':' : "") + item.dump();
        }
        return type == kind::array ? '[' + inner + ']' : '{' + inner + '}';
    }
};

/// Builds a `json` of bounded depth and size from the parser's events.
class json_builder final : public nlohmann::json_sax<nlohmann::json> {
public:
    static constexpr std::size_t most_depth = 64;
    static constexpr std::size_t most_values = 200'000;

    /// Throws `dialex::error`, and leaves in `root` what came before the fault.
    static void parse(std::string_view text, json& root) {
        json_builder builder(root);
        nlohmann::json::sax_parse(text, &builder);
    }

    bool null() override { return add(json::kind::null, "null"); }
    bool boolean(bool truth) override { return add(json::kind::boolean, truth ? "true" : "false"); }
    bool number_integer(std::int64_t n) override {
        return add(json::kind::number, std::to_string(n));
    }
    bool number_unsigned(std::uint64_t n) override {
        return add(json::kind::number, std::to_string(n));
    }
    bool number_float(double /*n*/, const std::string& spelling) override {
        return add(json::kind::number, spelling);
    }
    bool string(std::string& text) override { return add(json::kind::string, std::move(text)); }
    bool binary(binary_t& /*bytes*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open(json::kind::object); }
    bool start_array(std::size_t /*size*/) override { return open(json::kind::array); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(std::string& name) override {
        key_ = std::move(name);
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::json::exception& /*fault*/) override {
        dialex::fail(dialex::error_kind::syntax,
                     "the line is not valid JSON at byte " + std::to_string(position));
    }

private:
    explicit json_builder(json& root) : root_(&root) {}

    static void check(std::size_t count, std::size_t most, const char* what) {
        if (count > most) {
            dialex::fail(dialex::error_kind::limit,
                         "the line has more than the limit of " + std::to_string(most) + what);
        }
    }

    bool add(json::kind type, std::string text) {
        check(++values_, most_values, " JSON values");
        json& place = open_.empty() ? *root_ : open_.back()->items.emplace_back();
        place = {type, std::move(text), std::exchange(key_, {})};
        return true;
    }

    bool open(json::kind type) {
        check(open_.size() + 1, most_depth, " levels of JSON");
        add(type, {});
        open_.push_back(open_.empty() ? root_ : &open_.back()->items.back());
        return true;
    }

    bool close() {
        open_.pop_back();
        return true;
    }

    json* root_;
    std::vector<json*> open_;
    std::string key_;
    std::size_t values_ = 0;
};

} // namespace cli
