#pragma once

#include <dialex/check/operand.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/token.hpp>

#include <cstddef>
#include <span>
#include <string_view>

/// The sentences of the checker's errors.
namespace dialex::detail {

[[DIALEX_DETAIL_COLD]] constexpr bool suggest(words& message, const nearest_name& nearest) {
    if (!nearest.best().empty()) {
        message << "; did you mean " << quoted{nearest.best()} << "?";
    }
    return !nearest.best().empty();
}

[[DIALEX_DETAIL_COLD]] constexpr void list_fields(words& message,
                                                  std::span<const field_description> fields) {
    constexpr std::size_t most_listed = 12;
    std::size_t listed = 0;
    for (const field_description& field : fields) {
        if (field.name == record_number_field || field.name == deleted_field || field.is_spelling) {
            continue;
        }
        if (++listed > most_listed) {
            message << ", ...";
            return;
        }
        message << (listed == 1 ? "; the fields are " : ", ") << quoted{field.name};
    }
}

[[DIALEX_DETAIL_COLD]] constexpr void describe_types(words& message, type_set types) {
    if (types.has(data_type::decimal) && types.has(data_type::number)) {
        types.remove(data_type::decimal);
    }
    std::string_view before;
    for (const data_type type : types) {
        message << before << name_of(type);
        before = " or ";
    }
    message << (types.empty() ? "NULL" : "");
}

/// A message with a `blank` for each type that is known only when the row is.
struct type_message : words {
    /// Only one that is `for_a_row` has any.
    constexpr explicit type_message(bool for_a_row) noexcept : names_actual_types(for_a_row) {}

    bool names_actual_types;
    buffer<const operand*> blanks;

    [[DIALEX_DETAIL_COLD]] constexpr void add_type_of(const operand& described) {
        if (names_actual_types && described.types.several()) {
            *this << std::string_view(&blank, 1);
            blanks.push_back(&described);
        } else {
            describe_types(*this, described.types);
        }
    }

    constexpr void add_types_of(operands arguments, std::string_view between) {
        for (const operand& argument : arguments) {
            *this << (&argument == arguments.data() ? "" : between);
            add_type_of(argument);
        }
    }
};

/// Such as "LEFT(text, number)".
[[DIALEX_DETAIL_COLD]] constexpr void describe_signatures(words& message, const callee& called) {
    std::string_view before;
    for (const overload_info& candidate : called) {
        message << before << called.name << "(";
        for (std::size_t i = 0; i < candidate.arity; ++i) {
            message << (i == 0 ? "" : ", ") << name_of(candidate.parameters[i]);
        }
        message << (candidate.is_variadic ? "...)" : ")");
        before = " or ";
    }
}

[[DIALEX_DETAIL_COLD]] constexpr void describe_wrong_count(words& message, const callee& called,
                                                           std::size_t count) {
    message << called.name << " cannot take " << count << (count == 1 ? " argument" : " arguments");
    const std::size_t fewest = called.traits.fewest;
    const std::size_t most = called.traits.most;
    if (!called.traits.special) {
        describe_signatures(message << "; write ", called);
    } else if (most == any_count) {
        message << "; it takes " << fewest << " or more";
    } else if (most == fewest) {
        message << "; it takes " << fewest;
    } else {
        message << "; it takes " << fewest << " to " << most;
    }
}

[[DIALEX_DETAIL_COLD]] constexpr void
describe_call_mismatch(type_message& message, const callee& called, operands arguments) {
    message << called.name << " cannot take (";
    message.add_types_of(arguments, ", ");
    describe_signatures(message << "); write ", called);
}

[[DIALEX_DETAIL_COLD]] constexpr void
describe_operator_mismatch(type_message& message, std::span<const operator_entry> table,
                           op operation, operands arguments) {
    const operator_entry* const entry = entry_of(table, operation);
    if (is_none(entry)) {
        message << (operation == op::modulo ? "there is no operator `%` for "
                                            : "there is no such operator for ");
    } else {
        message << "operator " << quoted{entry->spelling} << " cannot take ";
    }
    message.add_types_of(arguments, " and ");
}

} // namespace dialex::detail
