#pragma once

// Every path of Micromine.

#include <dialex/engine/compile.hpp>
#include <dialex/micromine/grammar.hpp>
#include <dialex/micromine/prebuilt.hpp>
