// Include this in one source file of a program that uses <dialex/advantage/prebuilt.hpp>.

#include <dialex/advantage.hpp>

template std::shared_ptr<const dialex::detail::executable>
dialex::detail::compile_text<dialex::advantage::policy>(std::string_view,
                                                        std::span<const field_description>,
                                                        row_layout, const advantage::options&,
                                                        const functions&);
