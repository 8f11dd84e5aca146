# A toolchain file: 64-bit Windows, by MinGW-w64. Tests run under Wine.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)

# GNU's linker and archiver take minutes over the many sections of an unoptimised object.
find_program(DIALEX_LLD NAMES ld.lld ld.lld-14)
find_program(DIALEX_LLVM_AR NAMES llvm-ar llvm-ar-14)
find_program(DIALEX_LLVM_RANLIB NAMES llvm-ranlib llvm-ranlib-14)
if(DIALEX_LLD)
    # Debian's compiler has its linker built in, and ignores -fuse-ld=lld.
    file(WRITE ${CMAKE_BINARY_DIR}/lld.specs "*linker:\n${DIALEX_LLD}\n")
    set(CMAKE_EXE_LINKER_FLAGS_INIT
        "\"-specs=${CMAKE_BINARY_DIR}/lld.specs\" -fno-use-linker-plugin")
endif()
if(DIALEX_LLVM_AR AND DIALEX_LLVM_RANLIB)
    set(CMAKE_AR ${DIALEX_LLVM_AR})
    set(CMAKE_RANLIB ${DIALEX_LLVM_RANLIB})
endif()
