#pragma once

// Every compiler extension and system call that the library uses is behind this header, and each
// has a fallback in standard C++ that gives the same results. A test holds other headers to that.

#include <dialex/support/platform/target.hpp>

#include <dialex/support/platform/floats.hpp>
#include <dialex/support/platform/hints.hpp>
#include <dialex/support/platform/instruction_set.hpp>
#include <dialex/support/platform/integers.hpp>
#include <dialex/support/platform/system.hpp>
#include <dialex/support/platform/vectors.hpp>
#include <dialex/support/platform/x86.hpp>
