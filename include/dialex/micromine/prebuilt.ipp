// Include this in one source file of a program that uses <dialex/micromine/prebuilt.hpp>.

#include <dialex/micromine.hpp>

template std::shared_ptr<const dialex::detail::executable>
dialex::detail::compile_text<dialex::micromine::policy>(std::string_view,
                                                        std::span<const field_description>,
                                                        row_layout, const micromine::options&,
                                                        const functions&);
