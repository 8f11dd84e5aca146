set(without_tests "configure with -DBUILD_TESTING=OFF")
find_package(Catch2 3 QUIET)
if(NOT Catch2_FOUND)
    dialex_require(Catch2 2.13 DEBIAN catch2 OR ${without_tests})
endif()
dialex_require(Python3 3.10 DEBIAN python3 OR ${without_tests})
find_package(Threads REQUIRED)

# Catch2 itself is not under test, and takes three times as long to build with sanitizers.
add_library(dialex_test_main STATIC helpers/main.cpp)
target_compile_options(dialex_test_main PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-sanitize=all>)
target_link_libraries(dialex_test_main PUBLIC Catch2::Catch2)

file(GLOB sources CONFIGURE_DEPENDS helpers/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(dialex_test_helpers STATIC ${sources})
target_include_directories(dialex_test_helpers PUBLIC .)
target_compile_definitions(dialex_test_helpers PUBLIC
    DIALEX_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases"
    DIALEX_DOCS="${PROJECT_SOURCE_DIR}/docs")
# Catch2 comes last, so that the linker keeps the sanitized copy of each inline function.
target_link_libraries(dialex_test_helpers
    PUBLIC dialex_parsed Threads::Threads dialex_test_main
    PRIVATE nlohmann_json::nlohmann_json)

function(dialex_add_test name)
    add_executable(${name} ${ARGN})
    target_link_libraries(${name} PRIVATE dialex_test_helpers)
    add_test(NAME ${name} COMMAND ${name})
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(FILTER sources EXCLUDE REGEX "^standalone/")
find_package(SQLite3 QUIET)
if(NOT SQLite3_FOUND)
    list(REMOVE_ITEM sources examples/to_sql_test.cpp)
endif()
dialex_add_test(dialex_tests ${sources})
target_link_libraries(dialex_tests PRIVATE $<TARGET_NAME_IF_EXISTS:SQLite::SQLite3>)
# Reading these takes longer than most test files do. One test must come before all headers.
target_precompile_headers(dialex_tests PRIVATE helpers/catch.hpp <dialex/advantage/prebuilt.hpp>
    <dialex/micromine/prebuilt.hpp> <dialex/mvbasic/prebuilt.hpp>)
set_source_files_properties(boundary_test.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
# The tests of one folder would each build the same templates.
foreach(folder arrow check engine optimise support syntax table values)
    set(together ${sources})
    list(FILTER together INCLUDE REGEX "^${folder}/")
    set_source_files_properties(${together} PROPERTIES UNITY_GROUP ${folder})
endforeach()
set_target_properties(dialex_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# These replace operator new, or the like, so each is a program of its own.
file(GLOB sources CONFIGURE_DEPENDS standalone/*_test.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    dialex_add_test(${name} ${source})
endforeach()

function(dialex_add_script name script)
    add_test(NAME ${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
endfunction()

get_target_property(boost_include Boost::headers INTERFACE_INCLUDE_DIRECTORIES)
list(REMOVE_ITEM boost_include ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
list(TRANSFORM boost_include PREPEND -isystem)
set(compiler ${CMAKE_CXX_COMPILER} -I${PROJECT_SOURCE_DIR}/include ${boost_include})

dialex_add_script(cli cli/cli_test.py $<TARGET_FILE:dialex_cli>)
dialex_add_script(cli_files cli/files_test.py $<TARGET_FILE:dialex_cli>)
dialex_add_script(cli_multivalue cli/multivalue_test.py $<TARGET_FILE:dialex_cli>)
dialex_add_script(cli_threads cli/threads_test.py $<TARGET_FILE:dialex_cli>)
dialex_add_script(compile_errors compile_errors/check.py ${compiler})
dialex_add_script(unsupported_targets compile_errors/targets.py ${compiler})
dialex_add_script(doc_samples docs/check_samples.py -- ${compiler})
dialex_add_script(includes includes/check.py ${compiler})
dialex_add_script(extensions includes/extensions.py)

add_subdirectory(fuzz)
