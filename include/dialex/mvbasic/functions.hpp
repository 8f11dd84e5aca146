#pragma once

#include <dialex/check/rules/rule.hpp>
#include <dialex/mvbasic/functions/aliases.hpp>
#include <dialex/mvbasic/functions/angles.hpp>
#include <dialex/mvbasic/functions/bits.hpp>
#include <dialex/mvbasic/functions/clock.hpp>
#include <dialex/mvbasic/functions/conversions.hpp>
#include <dialex/mvbasic/functions/dynamic_arrays.hpp>
#include <dialex/mvbasic/functions/elementwise.hpp>
#include <dialex/mvbasic/functions/hosted.hpp>
#include <dialex/mvbasic/functions/math.hpp>
#include <dialex/mvbasic/functions/searches.hpp>
#include <dialex/mvbasic/functions/text.hpp>
#include <dialex/mvbasic/functions/totals.hpp>
#include <dialex/mvbasic/functions/trimming.hpp>
#include <dialex/mvbasic/functions/variables.hpp>
#include <dialex/mvbasic/functions/vectors.hpp>

namespace dialex::mvbasic::detail {

using function_rules =
    joined_rules<variable_functions, math_functions, text_functions, search_functions,
                 dynamic_array_functions, vector_functions, total_functions, elementwise_functions,
                 conversion_functions, trimming_functions, angle_functions, bit_functions,
                 clock_functions, hosted_functions, alias_functions>;

} // namespace dialex::mvbasic::detail
