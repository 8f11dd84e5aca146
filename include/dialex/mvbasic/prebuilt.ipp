// Include this in one source file of a program that uses <dialex/mvbasic/prebuilt.hpp>.

#include <dialex/mvbasic.hpp>

template std::shared_ptr<const dialex::detail::executable>
dialex::detail::compile_text<dialex::mvbasic::policy>(std::string_view,
                                                      std::span<const field_description>,
                                                      row_layout, const mvbasic::options&,
                                                      const functions&);

template std::shared_ptr<const dialex::mvbasic::detail::statement_runner>
dialex::mvbasic::detail::compile_statement_text<dialex::mvbasic::policy>(std::string_view,
                                                                         const options&,
                                                                         const functions&);
