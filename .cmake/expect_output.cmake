# cmake -DPROGRAM=<executable> -DEXPECTED=<file> -P expect_output.cmake
# Fails unless the program succeeds and prints exactly the file.
execute_process(COMMAND ${PROGRAM} OUTPUT_VARIABLE printed COMMAND_ERROR_IS_FATAL ANY)
file(READ ${EXPECTED} expected)
if(NOT printed STREQUAL expected)
    message(NOTICE "Expected:\n${expected}\nPrinted:\n${printed}")
    message(FATAL_ERROR "${PROGRAM} did not print ${EXPECTED}")
endif()
