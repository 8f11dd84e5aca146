// Runs MVBasic statements over variables that the host sets and reads back.

#include <dialex/mvbasic.hpp>

#include <iostream>
#include <string_view>

namespace mv = dialex::mvbasic;

int main() {
    const auto invoice = mv::compile_statements(R"(
        QTY<1,-1> = 10
        CENTS<1,-1> = 1999
        TOTAL = OCONV(SUM(MULS(QTY, CENTS)), "MD2,")
        DCOUNT(QTY, @VM) : " lines"
    )");

    // Byte 0xFD is the value mark, which divides the elements of a dynamic array.
    mv::variables order{{"QTY", "2\xFD"
                                "30"},
                        {"CENTS", "1250\xFD"
                                  "4000"}};
    std::cout << invoice.run(order) << '\n';
    std::cout << order["TOTAL"].get<std::string_view>() << '\n';
}
