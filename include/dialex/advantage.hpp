#pragma once

// Every path of Advantage.

#include <dialex/advantage/grammar.hpp>
#include <dialex/advantage/prebuilt.hpp>
#include <dialex/engine/linking.hpp>
