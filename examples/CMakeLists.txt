# The examples include <dialex/DIALECT.hpp>, as a user would. Here that name leads to the dialect's
# prebuilt.hpp instead, so that they share dialex_parsed rather than each build the parsed path.
add_library(dialex_as_prebuilt INTERFACE)
target_include_directories(dialex_as_prebuilt INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/as_prebuilt)
target_link_libraries(dialex_as_prebuilt INTERFACE dialex_parsed)
foreach(dialect advantage micromine mvbasic)
    file(CONFIGURE OUTPUT as_prebuilt/dialex/${dialect}.hpp
        CONTENT "#include <dialex/${dialect}/prebuilt.hpp>\n")
endforeach()

add_custom_target(dialex_examples)

# Builds NAME.cpp, and tests that it prints expected/NAME.txt.
function(dialex_add_example name)
    add_executable(${name} ${name}.cpp)
    target_link_libraries(${name} PRIVATE ${ARGN})
    add_dependencies(dialex_examples ${name})
    add_test(NAME example/${name} COMMAND ${CMAKE_COMMAND}
        -DPROGRAM=$<TARGET_FILE:${name}> -DEXPECTED=${CMAKE_CURRENT_SOURCE_DIR}/expected/${name}.txt
        -P ${PROJECT_SOURCE_DIR}/.cmake/expect_output.cmake)
endfunction()

foreach(name columns errors filter_structs host_functions read_table runtime_rows statements to_sql)
    dialex_add_example(${name} dialex_as_prebuilt)
endforeach()
dialex_add_example(custom_policy dialex::dialex)
dialex_add_example(typed dialex::dialex)

find_package(SQLite3 QUIET)
if(SQLite3_FOUND)
    dialex_add_example(sqlite_function dialex_as_prebuilt SQLite::SQLite3)
else()
    message(WARNING "Leaving out the SQLite example (on Debian it needs libsqlite3-dev)")
endif()

option(DIALEX_GDAL "Build the GeoPackage example, which needs GDAL 3.6 or later" OFF)
if(DIALEX_GDAL)
    dialex_require(GDAL 3.6 DEBIAN libgdal-dev OR "configure with -DDIALEX_GDAL=OFF")
    add_executable(geopackage geopackage.cpp)
    target_link_libraries(geopackage PRIVATE dialex_as_prebuilt GDAL::GDAL)
    add_dependencies(dialex_examples geopackage)
    if(BUILD_TESTING)
        dialex_require(Python3 3.10 DEBIAN python3 OR "configure with -DBUILD_TESTING=OFF")
        add_test(NAME example/geopackage COMMAND Python3::Interpreter
            ${PROJECT_SOURCE_DIR}/tests/arrow/geopackage_test.py $<TARGET_FILE:geopackage>)
    endif()
endif()
