# The fuzz targets on their seeds, without libFuzzer. The script `run` builds the fuzzers.
dialex_add_test(fuzz_replay replay.cpp entry.cpp expression_targets.cpp table_targets.cpp)
target_compile_definitions(fuzz_replay PRIVATE DIALEX_SEEDS="${CMAKE_CURRENT_SOURCE_DIR}/seeds")
set_target_properties(fuzz_replay PROPERTIES UNITY_BUILD ON)
