// Include this in one source file of a program that uses <dialex/micromine/prebuilt.hpp>.

#include <dialex/micromine.hpp>

template struct dialex::detail::text_compiler<dialex::micromine::policy>;
