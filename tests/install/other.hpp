#pragma once

// Both source files include the whole library, so a definition that is not inline fails to link.
#include <dialex/dialex.hpp>
#include <dialex/table/csv.hpp>
#include <dialex/table/dbf.hpp>

double other_answer();
