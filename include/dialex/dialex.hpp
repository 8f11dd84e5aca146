#pragma once

// Every path of every dialect.

#include <dialex/advantage.hpp>
#include <dialex/micromine.hpp>
#include <dialex/mvbasic.hpp>
