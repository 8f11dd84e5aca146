find_package(benchmark REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_package(PkgConfig REQUIRED)
pkg_check_modules(peers REQUIRED IMPORTED_TARGET muparser sqlite3 luajit)

set(DIALEX_BENCH_SEED 1 CACHE STRING "Draws the benchmark's expressions")
set(DIALEX_BENCH_ONLY "" CACHE STRING "Builds only the workloads whose family/text matches this")
set(DIALEX_BENCH_THEN "" CACHE PATH "The include folder of an earlier commit, to compare with")

set(drawn ${CMAKE_CURRENT_BINARY_DIR}/drawn)
execute_process(
  COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/generate.py
          ${DIALEX_BENCH_SEED} ${drawn} "${DIALEX_BENCH_ONLY}"
  COMMAND_ERROR_IS_FATAL ANY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS filters.py formulas.py generate.py)

add_executable(dialex_bench
  ${drawn}/typed_0.cpp ${drawn}/typed_1.cpp ${drawn}/typed_2.cpp ${drawn}/typed_3.cpp
  ${drawn}/workloads.cpp business.cpp by_hand.cpp customers.cpp data.cpp formulas.cpp harness.cpp
  main.cpp mvbasic.cpp native.cpp peers.cpp scaling.cpp)
target_include_directories(dialex_bench PRIVATE . ${drawn})
target_link_libraries(dialex_bench PRIVATE dialex_parsed benchmark::benchmark PkgConfig::peers)
set_source_files_properties(native.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native")

if(DIALEX_BENCH_THEN)
  # The macros rename the namespaces. They leave #include <dialex/...> alone.
  add_library(dialex_bench_then OBJECT
    ${PROJECT_SOURCE_DIR}/examples/prebuilt/parsed.cpp business.cpp customers.cpp)
  target_compile_definitions(dialex_bench_then PRIVATE dialex=dialex_then business=business_then)
  target_include_directories(dialex_bench_then PRIVATE ${DIALEX_BENCH_THEN})
  target_link_libraries(dialex_bench_then PRIVATE Boost::headers)
  target_link_libraries(dialex_bench PRIVATE dialex_bench_then)
  set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS DIALEX_BENCH_THEN)
endif()
