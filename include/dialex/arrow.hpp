#pragma once

// Record batches and streams of the Arrow C data interface as `columns`, and results as Arrow
// arrays. It needs no Arrow library.

#include <dialex/arrow/abi.hpp>
#include <dialex/arrow/batch.hpp>
#include <dialex/arrow/owned.hpp>
#include <dialex/arrow/results.hpp>
#include <dialex/arrow/stream_reader.hpp>
