#pragma once

#include <dialex/advantage/functions/bytes.hpp>
#include <dialex/advantage/functions/choices.hpp>
#include <dialex/advantage/functions/conversions.hpp>
#include <dialex/advantage/functions/date_parts.hpp>
#include <dialex/advantage/functions/dates.hpp>
#include <dialex/advantage/functions/identifiers.hpp>
#include <dialex/advantage/functions/numbers.hpp>
#include <dialex/advantage/functions/padding.hpp>
#include <dialex/advantage/functions/search.hpp>
#include <dialex/advantage/functions/sounds.hpp>
#include <dialex/advantage/functions/table.hpp>
#include <dialex/advantage/functions/text.hpp>
#include <dialex/advantage/functions/times.hpp>
#include <dialex/advantage/functions/values.hpp>
#include <dialex/advantage/numbers/shape_rules.hpp>
#include <dialex/advantage/text/width_rules.hpp>
#include <dialex/check/rules/rule.hpp>

namespace dialex::advantage::detail {

using function_rules =
    joined_rules<text_functions, padding_functions, sound_functions, number_functions,
                 conversion_functions, byte_functions, date_functions, date_part_functions,
                 time_functions, value_functions, identifier_functions, choice_functions,
                 table_functions, search_functions, shape_rules, width_rules>;

} // namespace dialex::advantage::detail
