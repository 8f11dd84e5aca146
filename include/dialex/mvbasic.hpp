#pragma once

// Every path of MVBasic.

#include <dialex/engine/compile.hpp>
#include <dialex/mvbasic/grammar.hpp>
#include <dialex/mvbasic/prebuilt.hpp>
#include <dialex/mvbasic/statement_compiler.hpp>
