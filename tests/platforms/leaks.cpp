// The parser and the checker are constexpr, and a compiler may wrongly drop such destructors.

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <cstddef>
#include <cstdlib>
#include <iostream>
#include <new>
#include <string>
#include <vector>

namespace {

std::size_t blocks_alive = 0;

std::size_t use_each_dialect() {
    const auto layout = dialex::schema().add("X", dialex::data_type::number);
    dialex::columns table(layout, 300);
    table.bind("X", std::vector<double>(table.size(), 2));
    const auto use = [&](const dialex::program<dialex::record>& program) {
        return program.filter(table).size() + (program.test(table[0]) ? 1U : 0U) +
               (program.to_string().empty() ? 0U : 1U);
    };
    return use(dialex::advantage::compile(layout, "LEN(PADL(STR(X), 9000)) > X")) +
           use(dialex::micromine::compile(layout, "=1 < [X] * 2 < 5")) +
           use(dialex::mvbasic::compile(layout, "X : 'a' MATCHES '1N1A'"));
}

} // namespace

void* operator new(std::size_t size) {
    void* const block = std::malloc(size == 0 ? 1 : size);
    blocks_alive += block != nullptr ? 1 : 0;
    return block != nullptr ? block : throw std::bad_alloc();
}
void operator delete(void* block) noexcept {
    blocks_alive -= block != nullptr ? 1 : 0;
    std::free(block);
}
void operator delete(void* block, std::size_t /*size*/) noexcept {
    operator delete(block);
}

int main() {
    constexpr std::size_t right = std::size_t{3} * (300 + 2);
    const std::size_t warming = use_each_dialect();
    const std::size_t before = blocks_alive;
    const std::size_t answer = use_each_dialect();
    const std::size_t leaked = blocks_alive - before;
    std::cout << leaked << " blocks leaked\n";
    return leaked == 0 && warming == right && answer == right ? 0 : 1;
}
