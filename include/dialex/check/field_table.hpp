#pragma once

#include <dialex/check/lowering.hpp>
#include <dialex/check/name_index.hpp>
#include <dialex/check/wording.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

namespace dialex::detail {

/// What an expression can read, numbered: the row's fields, then the parameters.
class field_table {
public:
    constexpr field_table(std::span<const field_description> fields,
                          std::span<const field_description> parameters)
        : fields_(fields), parameters_(parameters), names_(fields.size() + parameters.size()),
          used_(fields.size(), false) {
        index_names();
    }

    /// From now on accented letters match in any case too. Only the first call costs anything.
    constexpr void fold_accents(const name_folding& folding) {
        if (!names_.folding().folds_accents) {
            names_ = name_index(size(), folding);
            index_names();
        }
    }

    [[nodiscard]] constexpr std::size_t size() const noexcept {
        return fields_.size() + parameters_.size();
    }
    [[nodiscard]] constexpr bool is_parameter(std::size_t index) const noexcept {
        return index >= fields_.size();
    }
    [[nodiscard]] constexpr std::size_t parameter(std::size_t number) const noexcept {
        return fields_.size() + number;
    }
    [[nodiscard]] constexpr const field_description& operator[](std::size_t index) const noexcept {
        return is_parameter(index) ? parameters_.data()[index - fields_.size()]
                                   : fields_.data()[index];
    }

    /// The number of a name, or npos.
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr std::size_t find(std::string_view name,
                                                                     name_match how) const {
        return names_.find(name, how);
    }

    /// Whether a parameter suits `name` as well as the field that was found for it.
    [[nodiscard]] constexpr bool clashes(std::string_view name, std::size_t found) const noexcept {
        for (const field_description& each : parameters_) {
            if (!is_parameter(found) &&
                (fields_[found].name == name ? each.name == name
                                             : names_.folding().same(each.name, name))) {
                return true;
            }
        }
        return false;
    }

    /// Another name that suits `name` as well as the one that was found for it, or "".
    [[nodiscard]] constexpr std::string_view rival(std::string_view name, std::size_t found) const {
        return (*this)[found].name == name ? "" : names_.other_case_of((*this)[found].name);
    }

    [[DIALEX_DETAIL_COLD]] constexpr void describe_unknown(words& message,
                                                           std::string_view name) const {
        nearest_name nearest(name);
        for (std::size_t i = 0; i < size(); ++i) {
            nearest.offer((*this)[i].name);
        }
        if (!suggest(message << "there is no field " << quoted{name}, nearest)) {
            list_fields(message, fields_);
        }
    }

    /// True the first time for each field.
    constexpr bool note_use(std::size_t index) noexcept {
        return !is_parameter(index) && !std::exchange(used_[index], true);
    }

    /// A value in each of the `possible` types that it can have. A dialect whose `number` is a
    /// double reads exact numbers as doubles.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand load(lowering& steps, std::size_t index,
                                                      data_type number, type_set possible) const {
        const field_description& field = (*this)[index];
        const bool any = field.type == data_type::any;
        operand loaded;
        loaded.width = field.traits.width;
        step_id content = never;
        for (data_type type : any ? possible : type_set(field.type)) {
            type = type == data_type::decimal ? number : type;
            if (!loaded.types.has(type)) {
                const step_id present = any || field.traits.nullable
                                            ? read(steps, index, type, aspect::presence)
                                            : always;
                const bool single = type == data_type::number && field.traits.single_precision;
                content = read(steps, index, type, single ? aspect::single : aspect::content);
                steps.include(loaded, type, present, content);
                loaded.defined = steps.either(loaded.defined, present);
            }
        }
        if (loaded.types.has(data_type::number) && loaded.types.has(data_type::decimal)) {
            // A decimal can be read as a double too; here it is only the former.
            step_id& as_double = loaded[data_type::number].present;
            as_double = steps.both(as_double, steps.negation(loaded[data_type::decimal].present));
        }
        loaded.origin.is_literal = is_parameter(index);
        if (loaded.has_number()) {
            loaded.origin.single = field.traits.single_precision ? always : never;
            loaded.origin.is_letter = field.traits.letter;
            // Where numbers are decimals, a value of any type is as exact as they are.
            if (field.exactness != exactness::none && !(any && number == data_type::decimal)) {
                loaded.origin.exactness = field.is_constant ? exactness::written : field.exactness;
                loaded.origin.loaded = content;
            }
        }
        return loaded;
    }

private:
    constexpr void index_names() {
        for (std::size_t i = 0; i < size(); ++i) {
            names_.add((*this)[i].name);
        }
    }

    constexpr step_id read(lowering& steps, std::size_t index, data_type type, aspect asked) const {
        const field_description& field = (*this)[index];
        const bool is_finite = field.type == data_type::decimal && !field.traits.nullable;
        return steps.read(
            {.kind = field.is_constant ? step_kind::argument : step_kind::load,
             .id = static_cast<std::uint32_t>(index - (is_parameter(index) ? fields_.size() : 0)),
             .wide_part = is_finite ? 1 : 0},
            {type, asked, is_parameter(index), field.is_computed});
    }

    std::span<const field_description> fields_;
    std::span<const field_description> parameters_;
    name_index names_;
    buffer<bool> used_;
};

} // namespace dialex::detail
