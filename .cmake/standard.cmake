# A toolchain file: this machine, with our oldest compiler and the library's fallbacks alone.
set(CMAKE_CXX_COMPILER clang++-14 -DDIALEX_DETAIL_STANDARD_ONLY)
