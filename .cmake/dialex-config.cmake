if(NOT TARGET Boost::headers)
    include(CMakeFindDependencyMacro)
    find_dependency(Boost 1.74)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/dialex-targets.cmake")
