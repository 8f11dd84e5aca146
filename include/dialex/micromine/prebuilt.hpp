#pragma once

#include <dialex/engine/compile.hpp>
#include <dialex/micromine/dsl.hpp>

/// Every path of Micromine, without the parser and the evaluators of run-time text. Include this in
/// place of <dialex/micromine.hpp>, and <dialex/micromine/prebuilt.ipp> in one source file.
namespace dialex::micromine {

#include <dialex/engine/entry_points.ipp>

} // namespace dialex::micromine
