#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/micromine/functions/numbers.hpp>
#include <dialex/micromine/functions/text.hpp>

namespace dialex::micromine {

/// Whether the first argument `=` any of the others.
inline constexpr auto in = define<"IN", detail::special_form(2, detail::any_count)>();
/// False for NIL, for "" and for a name that does not exist.
inline constexpr auto defined = define<"DEFINED", detail::special_form(1, 1)>();

namespace detail {
using function_rules = joined_rules<rules<in, defined>, number_functions, text_functions>;
} // namespace detail

} // namespace dialex::micromine
