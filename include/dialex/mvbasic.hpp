#pragma once

// Every path of MVBasic.

#include <dialex/engine/linking.hpp>
#include <dialex/mvbasic/grammar.hpp>
#include <dialex/mvbasic/prebuilt.hpp>
#include <dialex/mvbasic/statements/compiler.hpp>
