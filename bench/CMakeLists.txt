find_package(benchmark REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_package(PkgConfig REQUIRED)
pkg_check_modules(peers REQUIRED IMPORTED_TARGET muparser sqlite3 luajit)

set(DIALEX_BENCH_SEED 1 CACHE STRING "Draws the benchmark's expressions")
# The seed is in the path, so that a new one makes a new file.
set(drawn ${CMAKE_CURRENT_BINARY_DIR}/seed-${DIALEX_BENCH_SEED})
file(MAKE_DIRECTORY ${drawn})
execute_process(
  COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/generate.py ${DIALEX_BENCH_SEED} ${drawn}/new.inc
  COMMAND_ERROR_IS_FATAL ANY)
configure_file(${drawn}/new.inc ${drawn}/workloads.inc COPYONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS generate.py)

add_executable(dialex_bench data.cpp harness.cpp main.cpp mvbasic.cpp native.cpp peers.cpp scaling.cpp typed.cpp)
target_include_directories(dialex_bench PRIVATE ${drawn})
target_link_libraries(dialex_bench PRIVATE dialex_parsed benchmark::benchmark PkgConfig::peers)
set_source_files_properties(native.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native")
