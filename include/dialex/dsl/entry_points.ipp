// The typed paths' `compile`. Each dialect includes this inside its namespace, after its `policy`.

/// Checks an expression written with C++ operators against a struct.
template <adapted_struct Row, options Options = options{}, typed_expression Expression>
[[nodiscard]] constexpr auto compile(Expression written) {
    return dialex::compile<policy, Row, Options>(std::move(written));
}

/// Parses and checks a text inside the C++ compiler. It may use the host functions and parameters
/// given.
template <adapted_struct Row, fixed_string Text, options Options = options{},
          named_extension... Hosts>
[[nodiscard]] constexpr auto compile(Hosts... hosts) {
    return dialex::compile<policy, Row, Text, Options>(std::move(hosts)...);
}
