#pragma once

#include "binding.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "plan.hpp"
#include "shared_run.hpp"
#include "system.hpp"
#include "worker.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <string>

namespace cli {

/// One run of `dialex query`.
class query {
public:
    explicit query(const settings& given)
        : asked_(given.query), table_(given), plan_(asked_, table_),
          threads_(can_be_shared(given) ? threads_wanted() : 1) {}

    void run() {
        wind_up_after([this] { read_all(); });
        if (const std::uint64_t skipped = main_.skipped(); skipped > 0) {
            tell({"skipped " + std::to_string(skipped) + (skipped == 1 ? " row" : " rows")});
        }
    }

private:
    [[nodiscard]] std::size_t threads_wanted() const noexcept {
        // Reading and writing take turns, so that more would mostly wait.
        constexpr std::size_t most_by_default = 8;
        return asked_.threads.value_or(0) > 0 ? *asked_.threads
                                              : std::min(system::usable_cores(), most_by_default);
    }

    /// Not if a row's output depends on the rows before it, or on state that threads would share.
    [[nodiscard]] bool can_be_shared(const settings& given) const {
        return table_.file().text_source() != nullptr && given.files.empty() && !plan_.derives &&
               asked_.format != "table" && table_.file().csv()->can_have_helpers();
    }

    void read_all() {
        if (threads_ > 1) {
            shared_run(table_, main_).run(threads_, [this](const std::exception_ptr& fault) {
                std::_Exit(
                    exit_status_of([&] { wind_up_after([&] { std::rethrow_exception(fault); }); }));
            });
        }
        main_.read_all();
        if (asked_.count) {
            print(std::to_string(main_.kept()) + '\n');
        }
    }

    /// The rows before a fault are written, and the warnings printed.
    template <class Read>
    void wind_up_after(Read read) {
        const auto finish_output = [this] {
            show_status("");
            main_.finish();
        };
        try {
            try {
                read();
            } catch (const failure&) {
                finish_output();
                throw;
            }
            finish_output();
        } catch (...) {
            table_.report_warnings();
            throw;
        }
        table_.report_warnings();
    }

    query_settings asked_;
    bound_table table_;
    query_plan plan_;
    std::size_t threads_;
    worker main_{asked_, table_, plan_};
};

} // namespace cli
