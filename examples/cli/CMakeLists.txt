find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(Threads REQUIRED)

add_executable(dialex_cli main.cpp batch.cpp commands.cpp system_posix.cpp system_windows.cpp)
# Its sources share most of their headers, so as one they build in half the time.
if(CMAKE_BUILD_TYPE STREQUAL Debug)
    set_target_properties(dialex_cli PROPERTIES UNITY_BUILD ON)
endif()
set_source_files_properties(system_posix.cpp system_windows.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(dialex_cli PROPERTIES OUTPUT_NAME dialex)
target_compile_definitions(dialex_cli PRIVATE DIALEX_TOOL_VERSION="${PROJECT_VERSION}")
target_link_libraries(dialex_cli PRIVATE
    dialex_parsed CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)

if(WIN32)
    # Every thread gets the 8 MiB of stack that Linux gives.
    target_link_options(dialex_cli PRIVATE
        "$<IF:$<BOOL:${MINGW}>,LINKER:--stack=8388608,LINKER:/STACK:8388608>")
    target_link_libraries(dialex_cli PRIVATE normaliz)
else()
    find_package(Iconv REQUIRED)
    target_link_libraries(dialex_cli PRIVATE Iconv::Iconv)
endif()
