// Include this in one source file of a program that uses <dialex/advantage/prebuilt.hpp>.

#include <dialex/advantage.hpp>

template struct dialex::detail::text_compiler<dialex::advantage::policy>;
