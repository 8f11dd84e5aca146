#pragma once

#include <dialex/check/policy.hpp>
#include <dialex/engine/machine.hpp>
#include <dialex/engine/program.hpp>
#include <dialex/engine/rule_kernels.hpp>
#include <dialex/syntax/parse.hpp>
#include <dialex/syntax/printer.hpp>
#include <dialex/syntax/x3_grammar.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dialex::detail {

/// A host's `functions` in the form that the checker reads.
class host_tables {
public:
    explicit host_tables(const function_list& list)
        : withheld_(list.withheld.begin(), list.withheld.end()) {
        name_index firsts(list.added.size());
        for (const auto& function : list.added) {
            const auto added = static_cast<std::uint16_t>(names_.size());
            names_.emplace_back(function->name);
            overloads_.push_back(function->info);
            const std::size_t found = firsts.find(function->name, name_match::any_case);
            auto first = found == npos ? added : static_cast<std::uint16_t>(found);
            firsts.add(names_[first]);
            link_overload(overloads_.data(), first, added, false);
        }
        for (const erased_parameter& each : list.parameters) {
            parameters_.emplace_back(each.described).name = each.name;
        }
    }

    [[nodiscard]] host_catalogue view() const noexcept {
        return {names_, overloads_.data(), withheld_, parameters_};
    }

private:
    std::vector<std::string_view> names_;
    std::vector<overload_info> overloads_;
    std::vector<std::string_view> withheld_;
    std::vector<field_description> parameters_;
};

/// A machine with the text, tree and options that it was made from.
template <semantics_policy Policy>
class compiled_text final : public machine {
public:
    compiled_text(std::string_view text, const typename Policy::options& options)
        : source_(first_bytes(text, options.limits.source_size < text.size()
                                        ? options.limits.source_size + 1
                                        : npos)),
          options_(options) {}

    template <class Scanner>
    const tree& parse_with(std::span<const field_description> schema_fields) {
        diagnostic fault;
        syntax_ = parse<Scanner>(source_, options_, schema_fields, x3_grammar::recognise, fault);
        fault.throw_if_failed();
        output_name = syntax_.output_name;
        return syntax_;
    }

    template <class Checker>
    void check_with(std::span<const field_description> schema_fields, row_layout layout,
                    const functions& hosted) {
        const function_list& list = list_of(hosted);
        diagnostic fault;
        program_ = {check<Policy, Checker>(syntax_, schema_fields, options_,
                                           host_tables(list).view(), false, fault),
                    rule_table_of<Policy>.overloads,
                    &kernels_of<Policy>,
                    &options_,
                    &options_.limits,
                    list.added,
                    layout};
        fault.throw_if_failed();
        for (const erased_parameter& each : list.parameters) {
            program_.parameters.push_back(each.cell);
        }
        fields.reserve(program_.plan.fields.size());
        for (const std::uint32_t index : program_.plan.fields) {
            fields.emplace_back(index, schema_fields[index]);
        }
        result_type = program_.plan.outline.tail(sink::value).result.type();
    }

    [[nodiscard]] std::string to_string() const override {
        return print_parsed(syntax_, Policy::language::style, source_);
    }

private:
    /// Past the limit, one byte more is enough for the parser to refuse it.
    std::string source_;
    typename Policy::options options_;
    tree syntax_;
};

template <semantics_policy Policy>
std::shared_ptr<const executable>
compile_text(std::string_view text, std::span<const field_description> fields, row_layout layout,
             const typename Policy::options& options, const functions& hosted) {
    auto made = std::make_shared<compiled_text<Policy>>(text, options);
    made->template parse_with<typename Policy::language::scanner>(fields);
    made->template check_with<typename Policy::language::checker>(fields, layout, hosted);
    return made;
}

} // namespace dialex::detail
