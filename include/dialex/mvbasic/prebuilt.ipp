// Include this in one source file of a program that uses <dialex/mvbasic/prebuilt.hpp>.

#include <dialex/mvbasic.hpp>

template struct dialex::detail::text_compiler<dialex::mvbasic::policy>;

template std::shared_ptr<const dialex::mvbasic::detail::statement_runner>
dialex::mvbasic::detail::compile_statement_text<dialex::mvbasic::policy>(std::string_view,
                                                                         const options&,
                                                                         const functions&);
