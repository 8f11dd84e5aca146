#pragma once

#include <dialex/engine/compile.hpp>
#include <dialex/mvbasic/dsl.hpp>
#include <dialex/mvbasic/statements/statements.hpp>

/// Every path of MVBasic, without the parser and the evaluators of run-time text. Include this in
/// place of <dialex/mvbasic.hpp>, and <dialex/mvbasic/prebuilt.ipp> in one source file.
namespace dialex::mvbasic {

#include <dialex/engine/entry_points.ipp>

} // namespace dialex::mvbasic
