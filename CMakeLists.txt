cmake_minimum_required(VERSION 3.21...3.31)
project(dialex
    VERSION 0.1.0
    DESCRIPTION "The expression languages of Advantage, Micromine and MVBasic"
    LANGUAGES CXX)

include(.cmake/require.cmake)
include(.cmake/host_headers.cmake)

if(NOT TARGET Boost::headers)
    dialex_require(Boost 1.74 DEBIAN libboost-dev)
    dialex_borrow_headers(Boost::headers boost)
endif()

add_library(dialex INTERFACE)
add_library(dialex::dialex ALIAS dialex)
target_compile_features(dialex INTERFACE cxx_std_20)
target_include_directories(dialex INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(dialex INTERFACE Boost::headers)

option(DIALEX_INSTALL "Install the headers and the package files" ${PROJECT_IS_TOP_LEVEL})
if(DIALEX_INSTALL)
    include(.cmake/install.cmake)
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

option(DIALEX_HEADERS_ONLY "Build nothing, and install the library without the tool" OFF)
if(DIALEX_HEADERS_ONLY)
    return()
endif()

option(BUILD_TESTING "Build the tests" ON)
option(DIALEX_EXAMPLES "Build the examples" ${BUILD_TESTING})
option(DIALEX_BENCHMARKS "Build the benchmarks" OFF)
option(DIALEX_PLATFORM_TESTS "Build what tests/platforms/run needs" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion)
endif()
if(MINGW)
    # The programs then need none of the compiler's DLLs.
    add_link_options(-static)
    add_compile_options(-Wa,-mbig-obj)
elseif(MSVC)
    add_compile_options(/bigobj /utf-8)
endif()
enable_testing()

# The parsed path of every dialect, built once for all the programs below.
add_library(dialex_parsed STATIC examples/prebuilt/parsed.cpp)
target_link_libraries(dialex_parsed PUBLIC dialex::dialex)

set(without_tool "configure with -DDIALEX_HEADERS_ONLY=ON to install the library without the tool")
dialex_require(CLI11 2.1 DEBIAN libcli11-dev OR ${without_tool})
dialex_require(nlohmann_json 3.9 DEBIAN nlohmann-json3-dev OR ${without_tool})
dialex_borrow_headers(CLI11::CLI11 CLI)
dialex_borrow_headers(nlohmann_json::nlohmann_json nlohmann)
add_subdirectory(examples/cli)
if(DIALEX_INSTALL)
    install(TARGETS dialex_cli)
endif()

if(DIALEX_EXAMPLES)
    add_subdirectory(examples)
endif()
if(BUILD_TESTING)
    add_subdirectory(tests)
endif()
if(DIALEX_PLATFORM_TESTS)
    add_subdirectory(tests/platforms)
endif()
if(DIALEX_BENCHMARKS)
    add_subdirectory(bench)
endif()
