#pragma once

// Every path of Micromine.

#include <dialex/engine/linking.hpp>
#include <dialex/micromine/grammar.hpp>
#include <dialex/micromine/prebuilt.hpp>
