# A cross build uses this machine's copies of the header-only packages.
if(CMAKE_CROSSCOMPILING AND CMAKE_HOST_UNIX)
    # Debian keeps Boost's package files with the libraries of one architecture.
    file(GLOB dialex_host_packages /usr/lib/*/cmake/Boost-* /usr/share/cmake/CLI11
        /usr/share/cmake/nlohmann_json)
    list(APPEND CMAKE_SYSTEM_PREFIX_PATH ${dialex_host_packages})
endif()

# dialex_borrow_headers(<imported target> <its folder in /usr/include>)
# Shows a cross compiler that folder alone, since this machine's C library is beside it.
function(dialex_borrow_headers target folder)
    get_target_property(folders ${target} INTERFACE_INCLUDE_DIRECTORIES)
    if(CMAKE_CROSSCOMPILING AND "/usr/include" IN_LIST folders)
        set(links ${PROJECT_BINARY_DIR}/host_headers)
        file(MAKE_DIRECTORY ${links})
        file(CREATE_LINK /usr/include/${folder} ${links}/${folder} SYMBOLIC)
        set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES ${links})
    endif()
endfunction()
