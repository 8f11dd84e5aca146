# A user's project. It takes dialex from the git repository DIALEX_URL, or else from an installation.
cmake_minimum_required(VERSION 3.23)
project(outside LANGUAGES CXX)

if(DIALEX_URL)
    include(FetchContent)
    FetchContent_Declare(dialex GIT_REPOSITORY ${DIALEX_URL} GIT_TAG main)
    FetchContent_MakeAvailable(dialex)

    get_directory_property(targets DIRECTORY ${dialex_SOURCE_DIR} BUILDSYSTEM_TARGETS)
    get_directory_property(folders DIRECTORY ${dialex_SOURCE_DIR} SUBDIRECTORIES)
    if(NOT targets STREQUAL "dialex" OR folders)
        message(FATAL_ERROR "As a subproject dialex adds more than its library: ${targets} ${folders}")
    endif()
else()
    find_package(dialex 0.1 REQUIRED)
    # As system headers, their warnings would be hidden.
    set_target_properties(dialex::dialex PROPERTIES IMPORTED_NO_SYSTEM ON)
endif()

add_executable(outside main.cpp other.cpp)
target_link_libraries(outside PRIVATE dialex::dialex)
