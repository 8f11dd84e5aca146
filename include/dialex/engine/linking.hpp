#pragma once

#include <dialex/check/policy.hpp>
#include <dialex/engine/parsed_executable.hpp>
#include <dialex/engine/rule_kernels.hpp>
#include <dialex/engine/text_compiler.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/parse.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace dialex::detail {

/// A host's `functions` in the form that the checker reads.
class host_tables {
public:
    [[DIALEX_DETAIL_COLD]] explicit host_tables(const function_list& list) {
        for (const std::string& name : list.withheld) {
            withheld_.push_back(name);
        }
        name_index firsts(list.added.size());
        for (const auto& function : list.added) {
            const auto added = static_cast<std::uint16_t>(names_.size());
            names_.push_back(function->name);
            overloads_.push_back(function->info);
            const std::size_t found = firsts.find(function->name, name_match::any_case);
            auto first = found == npos ? added : static_cast<std::uint16_t>(found);
            firsts.add(names_[first]);
            link_overload(overloads_.data(), first, added, false);
        }
        for (const erased_parameter& each : list.parameters) {
            parameters_.push_back(each.described).name = each.name;
        }
    }

    [[nodiscard]] host_catalogue view() const noexcept {
        return {names_, overloads_.data(), withheld_, parameters_};
    }

private:
    buffer<std::string_view> names_;
    buffer<overload_info> overloads_;
    buffer<std::string_view> withheld_;
    buffer<field_description> parameters_;
};

template <class Scanner, class Grammar, class Options>
std::shared_ptr<const parsed_text> parse_text(std::string_view text, const Options& options,
                                              known_names names, const print_style& style) {
    const auto made = std::make_shared<parsed_text>();
    // Past the limit, one byte more is enough for the parser to refuse it.
    const std::size_t limit = options.limits.source_size;
    made->source = first_bytes(text, limit < text.size() ? limit + 1 : npos);
    diagnostic fault;
    made->syntax = parse<Scanner, Grammar>(made->source, options, names, fault);
    fault.throw_if_failed();
    made->style = &style;
    return made;
}

template <semantics_policy Policy, class Checker>
std::shared_ptr<const parsed_executable>
check_text(std::shared_ptr<const parsed_text> text, std::span<const field_description> fields,
           row_layout layout, const typename Policy::options& settings, const functions& hosted) {
    const function_list& list = list_of(hosted);
    using kept = held_options<typename Policy::options>;
    const auto held = std::make_shared<const kept>(kept{{}, settings});
    const typename Policy::options* const options = &held->held;
    diagnostic fault;
    runnable_plan program{check<Policy, Checker>(text->syntax, fields, *options,
                                                 host_tables(list).view(), false, fault),
                          &rule_table_of<Policy>,
                          &kernels_of<Policy>,
                          held,
                          options,
                          &options->limits,
                          list.added,
                          layout};
    fault.throw_if_failed();
    for (const erased_parameter& each : list.parameters) {
        program.parameters.push_back(each.cell);
    }
    return std::make_shared<parsed_executable>(std::move(text), std::move(program), fields);
}

template <semantics_policy Policy>
std::shared_ptr<const parsed_text>
text_compiler<Policy>::parse(std::string_view text, const options& settings, known_names names) {
    using language = typename Policy::language;
    return parse_text<typename language::scanner, typename language::grammar>(text, settings, names,
                                                                              language::style);
}

template <semantics_policy Policy>
std::shared_ptr<const executable>
text_compiler<Policy>::compile(std::shared_ptr<const parsed_text> text,
                               std::span<const field_description> fields, row_layout layout,
                               const options& settings, const functions& hosted) {
    return check_text<Policy, typename Policy::language::checker>(std::move(text), fields, layout,
                                                                  settings, hosted);
}

} // namespace dialex::detail
