#pragma once

#include <dialex/core/columns.hpp>
#include <dialex/core/error.hpp>
#include <dialex/core/schema.hpp>
#include <dialex/core/value.hpp>
#include <dialex/engine/row_instruction.hpp>
#include <dialex/engine/rows.hpp>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace dialex::detail {

/// How to run a call. Tests ask for the slower ways, which must all agree with the fastest.
enum class strategy : std::uint8_t { fastest, portable_blocks, rows, interpreter };

/// A borrowed `error_handler`.
struct handler_ref {
    void* handler;
    void (*call)(void* handler, const error& fault);

    template <class Handler>
    static handler_ref to(Handler& borrowed) noexcept {
        return {&borrowed,
                [](void* held, const error& fault) { (*static_cast<Handler*>(held))(fault); }};
    }

    void operator()(const error& fault) const { call(handler, fault); }
};

struct used_field {
    std::size_t index;
    field_info info;
};

/// A compiled text. This interface is all that a `program` knows of the engine, which can
/// therefore be built in another translation unit.
class executable {
public:
    /// The most slots that `quick` code uses.
    static constexpr std::size_t quick_slots = 32;

    executable() = default;
    executable(const executable&) = delete;
    executable& operator=(const executable&) = delete;
    virtual ~executable() = default;

    [[nodiscard]] virtual bool test(const row_source& rows, std::size_t row,
                                    strategy how) const = 0;
    [[nodiscard]] virtual double number(const row_source& rows, std::size_t row,
                                        strategy how) const = 0;
    [[nodiscard]] virtual std::string text(const row_source& rows, std::size_t row,
                                           strategy how) const = 0;
    [[nodiscard]] virtual value result(const row_source& rows, std::size_t row,
                                       strategy how) const = 0;

    /// Each returns how many rows the block evaluator settled.
    virtual std::size_t filter(const row_source& rows, std::vector<std::size_t>& kept,
                               handler_ref on_error, strategy how) const = 0;
    virtual std::size_t evaluate(const row_source& rows, double* out, handler_ref on_error,
                                 strategy how) const = 0;

    virtual void check_filter() const = 0;
    [[nodiscard]] virtual std::string to_string() const = 0;

    /// Row code that needs no workspace and no driver, once it has been made: callers run it
    /// directly. It is written once, and is the only state that changes.
    mutable std::atomic<const row_instruction*> quick_test{nullptr};
    mutable std::atomic<const row_instruction*> quick_number{nullptr};
    mutable std::atomic<treatment> quick_ending{treatment::none};

    std::vector<used_field> fields;
    data_type result_type = data_type::null;
    std::string output_name;

    /// Checks that a row of values has what the expression reads.
    [[nodiscard]] row_source source_of(record values) const {
        for (const used_field& used : fields) {
            if (used.index >= values.size()) {
                fail(error_kind::type, "the row has no value for " + used.info.name);
            }
            const value& held = values[used.index];
            if (used.info.type != data_type::any &&
                !(held.is_null() ? used.info.traits.nullable : fits(held.type(), used.info.type))) {
                refuse(used.info, held.type());
            }
        }
        return {.first = bytes_at(values.data()), .count = 1};
    }

    /// Checks that columns have what the expression reads.
    [[nodiscard]] row_source source_of(const columns& table) const {
        const std::span<const column_view> views = views_of(table);
        for (const used_field& used : fields) {
            const cell_format* const format =
                used.index < views.size() ? views[used.index].format : nullptr;
            if (format == nullptr || table.schema().fields()[used.index].name != used.info.name) {
                fail(error_kind::unknown_name, "no column is bound to " + used.info.name);
            }
            check_column(*format, used.info);
        }
        static constexpr column_view none;
        return {.columns = views.empty() ? &none : views.data(), .count = table.size()};
    }

private:
    [[noreturn, gnu::cold]] static void refuse(const field_info& declared, data_type found) {
        const std::string_view wanted =
            declared.type == data_type::decimal ? "decimal" : name_of(declared.type);
        fail(error_kind::type, std::string("the field ")
                                   .append(declared.name)
                                   .append(" is declared as ")
                                   .append(wanted)
                                   .append(", but holds ")
                                   .append(name_of(found)));
    }
};

} // namespace dialex::detail
