#pragma once

#include <dialex/advantage/dsl.hpp>
#include <dialex/engine/compile.hpp>

/// Every path of Advantage, without the parser and the evaluators of run-time text. Include this in
/// place of <dialex/advantage.hpp>, and <dialex/advantage/prebuilt.ipp> in one source file.
namespace dialex::advantage {

#include <dialex/engine/entry_points.ipp>

} // namespace dialex::advantage
