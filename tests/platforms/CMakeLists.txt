# Each source here is a program that passes by exiting with 0. ctest runs it through any emulator.
find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(platform_${name} ${source})
    target_link_libraries(platform_${name} PRIVATE dialex_parsed Threads::Threads)
    add_test(NAME platform/${name} COMMAND platform_${name})
endforeach()

# The tool as one command of this machine, for the scripts that test it.
list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
file(GENERATE OUTPUT dialex
    CONTENT "#!/bin/sh\nexec ${emulator} '$<TARGET_FILE:dialex_cli>' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
