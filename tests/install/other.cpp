#include "other.hpp"

namespace {

const auto product = dialex::micromine::compile<dialex::no_fields>("6*7");

} // namespace

double other_answer() {
    return product.number({});
}
