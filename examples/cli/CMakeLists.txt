find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)

add_executable(dialex_cli main.cpp batch.cpp commands.cpp)
set_target_properties(dialex_cli PROPERTIES OUTPUT_NAME dialex)
target_compile_definitions(dialex_cli PRIVATE DIALEX_TOOL_VERSION="${PROJECT_VERSION}")
target_link_libraries(dialex_cli PRIVATE
    dialex_parsed CLI11::CLI11 nlohmann_json::nlohmann_json Iconv::Iconv Threads::Threads)
