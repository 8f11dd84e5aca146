// The parsed path's functions. Each dialect includes this inside its namespace, after its `policy`.
// They are templates so that a file builds only those that it calls.

using tree = basic_tree<policy>;

/// Parses a text without checking its names and types. The options give the limits, and any change
/// to the ranks of operators.
template <class Policy = policy>
[[nodiscard]] basic_tree<Policy> parse(std::string_view text, const options& settings = {}) {
    return dialex::detail::tree_access::parse<Policy>(text, settings, {{}, false});
}

/// The same, where a name may have spaces or signs in it, so that only a schema shows its end.
template <class Policy = policy>
[[nodiscard]] basic_tree<Policy> parse(const schema& layout, std::string_view text,
                                       const options& settings = {}) {
    return dialex::detail::tree_access::parse<Policy>(
        text, settings, {dialex::detail::describe_fields(layout), false});
}

/// The text of a tree, with only the brackets that it needs.
template <class Policy = policy>
[[nodiscard]] std::string print(const std::type_identity_t<basic_tree<Policy>>& printed) {
    return dialex::detail::tree_access::print(printed);
}

/// Checks a text or a tree against a struct.
template <adapted_struct Row, expression_source<policy> Source = std::string_view>
[[nodiscard]] program<Row> compile(const Source& source, const options& settings = {},
                                   const functions& hosted = {}) {
    return dialex::compile<policy, Row>(source, settings, hosted);
}

/// Checks a text or a tree against a schema built at run time.
template <std::same_as<schema> Schema, expression_source<policy> Source = std::string_view>
[[nodiscard]] program<record> compile(const Schema& layout, const Source& source,
                                      const options& settings = {}, const functions& hosted = {}) {
    return dialex::compile<policy>(layout, source, settings, hosted);
}

/// Each returns the error that `compile` would throw.
template <adapted_struct Row, expression_source<policy> Source = std::string_view>
[[nodiscard]] result<program<Row>> try_compile(const Source& source, const options& settings = {},
                                               const functions& hosted = {}) {
    return attempt([&] { return dialex::compile<policy, Row>(source, settings, hosted); });
}

template <std::same_as<schema> Schema, expression_source<policy> Source = std::string_view>
[[nodiscard]] result<program<record>> try_compile(const Schema& layout, const Source& source,
                                                  const options& settings = {},
                                                  const functions& hosted = {}) {
    return attempt([&] { return dialex::compile<policy>(layout, source, settings, hosted); });
}
