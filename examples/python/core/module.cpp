// The extension dialex._core, which _core.pyi describes.

#include "array_columns.hpp"
#include "arrow_columns.hpp"
#include "language.hpp"
#include "object_columns.hpp"
#include "outputs.hpp"
#include "runner.hpp"

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

namespace core {
namespace {

using dialex::data_type;
using limit_table = std::map<std::string, std::size_t>;
using letters_ptr = std::shared_ptr<letters>;

std::string_view spelling_of(data_type type) {
    return type == data_type::decimal ? "decimal" : name_of(type);
}

/// The enumerator up to `last` that has this name.
template <class Enum, class Spell>
Enum named(std::string_view name, Enum last, Spell spell) {
    for (std::uint8_t i = 0; i <= static_cast<std::uint8_t>(last); ++i) {
        if (spell(Enum{i}) == name) {
            return Enum{i};
        }
    }
    throw py::value_error("nothing is called " + std::string(name));
}

py::tuple tuple_of(const dialex::error& cause) {
    return py::make_tuple(name_of(cause.kind()), py::bytes(cause.what()), cause.range().begin,
                          cause.range().end);
}

/// The operators that the package tells apart, in no dialect's spelling.
std::string_view class_of(dialex::op meaning) {
    using enum dialex::op;
    switch (meaning) {
    case add: return "add";
    case subtract:
    case multiply:
    case divide:
    case modulo:
    case power: return "arithmetic";
    case negate:
    case unary_plus: return "sign";
    case equal:
    case exactly_equal:
    case not_equal: return "equality";
    case less:
    case less_equal:
    case greater:
    case greater_equal: return "order";
    case to_text: return "to_text";
    case join: return "key";
    default: return "other";
    }
}

/// A node's form, and its name if it has one.
std::pair<std::string_view, py::bytes> form_of(const dialex::ast::form& form) {
    namespace ast = dialex::ast;
    if (const auto* const operation = std::get_if<ast::operation>(&form)) {
        return {class_of(operation->meaning), {}};
    }
    const auto name = [](const auto& each) -> std::string {
        if constexpr (requires { each.name; }) {
            return each.name;
        }
        return {};
    };
    // In the order of the variant. A range is an order of three operands.
    constexpr std::array<std::string_view, std::variant_size_v<ast::form>> forms{
        "number", "text", "logical", "null", "constant", "field", "", "order", "if", "call"};
    return {forms.at(form.index()), std::visit(name, form)};
}

dialex::limits limits_of(const limit_table& given) {
    dialex::limits made;
    const std::map<std::string, std::size_t*> members{{"source_size", &made.source_size},
                                                      {"nesting", &made.nesting},
                                                      {"text_size", &made.text_size},
                                                      {"memory", &made.memory},
                                                      {"work", &made.work}};
    for (const auto& [name, bound] : given) {
        if (!members.contains(name)) {
            throw py::value_error(
                "the limits are source_size, nesting, text_size, memory and work");
        }
        *members.at(name) = bound;
    }
    return made;
}

void define_errors(py::module_& exports) {
    static const py::handle failure = py::exception<dialex::error>(exports, "Failure").release();
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const dialex::error& cause) {
            PyErr_SetObject(failure.ptr(), tuple_of(cause).ptr());
        }
    });
    exports.def("render", [](const std::optional<std::string>& kind, const std::string& message,
                             const std::string& text, std::size_t begin, std::size_t end) {
        if (!kind) {
            return render(dialex::warning{message, {begin, end}}, text);
        }
        const auto spell = [](dialex::error_kind each) { return name_of(each); };
        return render(
            dialex::error(named(*kind, dialex::error_kind::limit, spell), message, {begin, end}),
            text);
    });
    exports.def("take_notice", [] { return first_notice::take(); });
}

void define_languages(py::module_& exports) {
    py::class_<letters, letters_ptr>(exports, "Letters")
        .def(py::init<bool, letters::case_map, letters::case_map>());

    py::class_<language, std::shared_ptr<language>>(exports, "Language")
        .def("outline", [](const language& dialect, const std::string& text,
                           const std::vector<std::string>& names) {
            const outline found = dialect.outline_of(text, names);
            py::list fields;
            for (const std::string& name : found.fields) {
                fields.append(py::bytes(name));
            }
            py::list nodes;
            for (const auto& [form, range, operand_count] : found.nodes) {
                const auto [kind, name] = form_of(form);
                nodes.append(py::make_tuple(kind, name, range.begin, range.end, operand_count));
            }
            return py::make_tuple(fields, nodes, py::bytes(found.output_name));
        });

    exports.def("advantage", [](const letters_ptr& alphabet, const limit_table& limits, bool exact,
                                const std::string& date_format, int epoch, const std::string& alias,
                                bool is_adt) {
        using dialex::advantage::table_type;
        return std::make_shared<language>(
            dialex::advantage::options{.exact = exact,
                                       .date_format = date_format,
                                       .epoch = epoch,
                                       .alias = alias,
                                       .table = is_adt ? table_type::adt : table_type::dbf,
                                       .limits = limits_of(limits)},
            alphabet);
    });
    exports.def("micromine", [](const letters_ptr& alphabet, const limit_table& limits) {
        return std::make_shared<language>(dialex::micromine::options{.limits = limits_of(limits)},
                                          alphabet);
    });
    exports.def("mvbasic", [](const letters_ptr& alphabet, const limit_table& limits,
                              const std::string& emulation, const std::vector<std::string>& flags,
                              int precision, bool conventional_order, bool allow_unassigned) {
        const auto known = dialex::mvbasic::emulation_named(emulation);
        if (!known) {
            throw py::value_error("there is no emulation '" + dialex::printable(emulation) +
                                  "'; try CACHE, D3, UNIVERSE or UNIDATA");
        }
        dialex::mvbasic::options options{.emulation = *known,
                                         .precision = precision,
                                         .conventional_order = conventional_order,
                                         .allow_unassigned = allow_unassigned,
                                         .limits = limits_of(limits)};
        for (const std::string& flag : flags) {
            if (!options.set(flag)) {
                throw py::value_error("there is no $OPTIONS flag '" + dialex::printable(flag) +
                                      "'; try VEC.MATH or -NO.CASE");
            }
        }
        return std::make_shared<language>(options, alphabet);
    });
}

reading reading_of(const std::string& type) {
    return type == "timestamp" ? reading::timestamp
           : type == "date"    ? reading::date
                               : reading::date_at_midnight;
}

template <class Column, class... Arguments>
std::unique_ptr<column> make_column(Arguments... arguments) {
    return std::make_unique<Column>(arguments...);
}

void define_columns(py::module_& exports) {
    using cells_ptr = std::shared_ptr<cell_list>;
    py::class_<converter>(exports, "Converter")
        .def(py::init<std::string, bool, py::function, py::function>());
    py::class_<cell_list, cells_ptr>(exports, "Cells")
        .def(py::init([](const py::list& objects, const converter& convert, const std::string& as,
                         bool null_is_text) {
            return std::make_shared<cell_list>(objects, convert, reading_of(as), null_is_text);
        }));
    const py::class_<column> any_column(exports, "Column");
    exports.def("number_column", make_number_column);
    exports.def("moment_column",
                [](const py::buffer& ticks, std::int64_t per_millisecond, const std::string& as) {
                    return make_column<moment_column>(ticks, per_millisecond, reading_of(as));
                });
    exports.def("counting_column", make_column<counting_column, double>);
    exports.def("value_column", make_column<value_column, const cells_ptr&>);
    exports.def("text_column", make_column<text_column, const cells_ptr&, const py::buffer&>);
}

void define_arrow(py::module_& exports) {
    py::class_<arrow_source>(exports, "ArrowSource")
        .def(py::init<const py::capsule&>())
        .def(py::init<const py::capsule&, const py::capsule&>())
        .def("fields",
             [](const arrow_source& source) {
                 py::list fields;
                 for (const auto& [name, type, traits] : source.fields()) {
                     fields.append(py::make_tuple(
                         py::bytes(name), spelling_of(type), traits.single_precision,
                         traits.unreadable_type != nullptr ? traits.unreadable_type : "",
                         dialex::printable(source.zone_of(fields.size()))));
                 }
                 return fields;
             })
        .def("next", &arrow_source::next, py::call_guard<py::gil_scoped_release>())
        .def("close", &arrow_source::close)
        .def("text_column",
             make_column<arrow_text_column, const arrow_source&, std::size_t, const converter&>,
             py::keep_alive<0, 1>())
        .def(
            "moment_column",
            [](const arrow_source& source, std::size_t first, const std::string& as) {
                return make_column<arrow_moment_column, const arrow_source&>(source, first,
                                                                             reading_of(as));
            },
            py::keep_alive<0, 1>());
}

template <class Output, class... Arguments>
std::unique_ptr<output> make_output(const py::buffer& out, Arguments... arguments) {
    return std::make_unique<Output>(out, arguments...);
}

void define_outputs(py::module_& exports) {
    py::class_<output>(exports, "Output").def("has_long", &output::has_long);
    exports.def("truth_output", make_output<truth_output>);
    exports.def("logical_output", make_output<logical_output>);
    exports.def("number_output", make_output<number_output, bool>);
    exports.def("moment_output", make_output<moment_output>);
    exports.def("value_output", make_output<object_output<dialex::value>, const converter&, bool>);
    exports.def("text_output", make_output<object_output<std::string>, const converter&, bool>);
}

void define_programs(py::module_& exports) {
    using declaration = std::tuple<std::string, std::string, bool, bool, std::string>;
    py::class_<runner>(exports, "Program")
        .def(py::init([](const std::shared_ptr<language>& dialect, const std::string& text,
                         const std::vector<declaration>& given) {
            std::vector<field_declaration> fields;
            fields.reserve(given.size());
            for (const auto& [name, type, nullable, is_single, unreadable] : given) {
                fields.push_back({name, named(type, data_type::any, spelling_of), nullable,
                                  is_single, unreadable});
            }
            return std::make_unique<runner>(dialect, text, fields);
        }))
        .def("field_indexes", [](const runner& self) { return self.code().field_indexes(); })
        .def("result_type", [](const runner& self) { return name_of(self.code().result_type()); })
        .def("check_filter", [](const runner& self) { self.code().check_filter(); })
        .def("warnings",
             [](const runner& self) {
                 py::list all;
                 for (const auto& [message, range] : self.code().warnings()) {
                     all.append(py::make_tuple(py::bytes(message), range.begin, range.end));
                 }
                 return all;
             })
        .def("run", [](const runner& self, std::size_t count, const std::vector<column*>& columns,
                       const arrow_source* arrow, std::size_t first, output& out, bool stop) {
            py::list faults;
            for (const fault& each : self.run({count, columns, arrow, first}, out, stop)) {
                faults.append(py::make_tuple(each.row, each.field, tuple_of(each.cause)));
            }
            return faults;
        });
}

} // namespace
} // namespace core

PYBIND11_MODULE(_core, exports) {
    core::define_errors(exports);
    core::define_languages(exports);
    core::define_columns(exports);
    core::define_arrow(exports);
    core::define_outputs(exports);
    core::define_programs(exports);
}
