#pragma once

#include <dialex/engine/row/instruction.hpp>
#include <dialex/engine/rows.hpp>
#include <dialex/rows/columns.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/rows/sink.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/value.hpp>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace dialex::detail {

/// How to run a call. Tests ask for the slower ways, which must all agree with the fastest.
enum class strategy : std::uint8_t { fastest, avx2_blocks, portable_blocks, rows, interpreter };

/// For a strategy of blocks.
inline instruction_set instruction_set_for(strategy how) noexcept {
    return best_instruction_set(how == strategy::fastest       ? instruction_set::avx512
                                : how == strategy::avx2_blocks ? instruction_set::avx2
                                                               : instruction_set::portable);
}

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

/// Where `evaluate` writes: an array of any result but `bool`.
class result_array {
public:
    template <result_type T>
    requires(!std::same_as<T, bool>) result_array(T* first)
    noexcept : wanted(sink_for<T>), first_(first) {}

    /// Calls `visitor` with the array in its own type.
    template <class Visitor>
    void visit(const Visitor& visitor) const {
        switch (wanted) {
        case sink::number: return visitor(static_cast<double*>(first_));
        case sink::text: return visitor(static_cast<std::string*>(first_));
        case sink::decimal: return visitor(static_cast<decimal*>(first_));
        default: return visitor(static_cast<value*>(first_));
        }
    }

    [[nodiscard]] double* numbers() const noexcept {
        return wanted == sink::number ? static_cast<double*>(first_) : nullptr;
    }

    sink wanted;

private:
    void* first_;
};

struct used_field {
    used_field(std::size_t position, const field_description& field)
        : index(position), info{std::string(field.name), field.type, field.traits},
          is_spelling(field.is_spelling) {}

    std::size_t index;
    field_info info;
    bool is_spelling;
};

/// A compiled expression. This interface is all that a `program` knows of the engine, which can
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
    virtual std::size_t evaluate(const row_source& rows, result_array out, handler_ref on_error,
                                 strategy how) const = 0;

    virtual void check_filter() const = 0;
    [[nodiscard]] virtual std::vector<warning> warnings() const = 0;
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

    template <class Row>
    [[nodiscard]] row_source source_of_row(const Row& row) const {
        if constexpr (std::same_as<Row, record>) {
            return source_of(row);
        } else {
            return {.first = bytes_at(boost::addressof(row)), .stride = sizeof(Row), .count = 1};
        }
    }

    /// Checks that columns have what the expression reads.
    [[nodiscard]] row_source source_of(const columns& table) const {
        const std::span<const column_view> views = views_of(table);
        for (const used_field& used : fields) {
            check_bound(views, table.schema(), used.index, description_of(used.info));
        }
        static constexpr column_view none;
        return {.columns = views.empty() ? &none : views.data(), .count = table.size()};
    }

private:
    [[noreturn, DIALEX_DETAIL_COLD]] static void refuse(const field_info& declared,
                                                        data_type found) {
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
