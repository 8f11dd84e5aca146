// The parser and evaluators of run-time text, built once for a program whose other files include
// <dialex/DIALECT/prebuilt.hpp>.

#include <dialex/advantage/prebuilt.ipp>
#include <dialex/micromine/prebuilt.ipp>
#include <dialex/mvbasic/prebuilt.ipp>
