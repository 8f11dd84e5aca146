# dialex_require(<find_package arguments> DEBIAN <package> [OR <another way out>])
# Finds a package, or stops and says what to install. A macro, so that the results reach the caller.
macro(dialex_require name)
    cmake_parse_arguments(dialex_wanted "" "DEBIAN;OR" "" ${ARGN})
    find_package(${name} ${dialex_wanted_UNPARSED_ARGUMENTS} QUIET)
    if(NOT ${name}_FOUND)
        string(JOIN " " dialex_missing ${name} ${dialex_wanted_UNPARSED_ARGUMENTS})
        string(JOIN ", or " dialex_remedy
            "Install it (on Debian: apt-get install ${dialex_wanted_DEBIAN})" ${dialex_wanted_OR})
        message(FATAL_ERROR "dialex cannot find ${dialex_missing} or later. ${dialex_remedy}.")
    endif()
endmacro()
