# A toolchain file: this machine, with clang 19 and libc++.
# The option is part of the compiler's command, so that setting CMAKE_CXX_FLAGS does not lose it.
set(CMAKE_CXX_COMPILER clang++-19 -stdlib=libc++)
