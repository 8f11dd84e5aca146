#pragma once

#include "binding.hpp"
#include "byte_buffer.hpp"
#include "clock_watch.hpp"
#include "pipeline.hpp"
#include "read_ahead.hpp"
#include "worker.hpp"

#include <dialex/table/csv.hpp>

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// Shares a CSV file among threads, in the pieces in which one thread would read it. Helpers work
/// on the pieces out of turn, and give up rather than say anything. In its turn a piece's result is
/// adopted, or else the main worker does the piece again. So all that is written is that worker's.
class shared_run {
public:
    /// The file must have a `text_source`, and its reader must be able to make helpers.
    shared_run(bound_table& table, worker& main) : table_(table), main_(main) {}

    /// Leaves the end of the file to the main worker, and all the rest of one that it finds unfit.
    void run(std::size_t threads, std::function<void(const std::exception_ptr&)> abandon) {
        main_.read_held();
        const auto unfinished = rows_.unfinished_row();
        if (!unfinished || clock_watch::was_read()) {
            return;
        }
        unfinished_ = *unfinished;
        slots_.resize(2 * threads);
        for (slot& each : slots_) {
            each.rows = rows_.make_helper();
            each.helper = std::make_unique<worker>(main_, *each.rows);
        }
        pipeline(slots_.size(), {.start = [this](std::size_t i) { return start(slots_[i]); },
                                 .work = [this](std::size_t i) { work(slots_[i]); },
                                 .finish = [this](std::size_t i) { return finish(slots_[i]); },
                                 .abandon = std::move(abandon)})
            .run(threads);
    }

private:
    static constexpr std::size_t piece_size = table::csv_reader::piece_size;

    struct slot {
        std::unique_ptr<table::csv_reader> rows;
        std::unique_ptr<worker> helper;
        byte_buffer bytes;
        /// The end of `bytes`. Before it is what the previous piece is thought to leave unfinished.
        std::string_view piece;
        bool is_clean = false;
    };

    bool start(slot& job) {
        job.bytes.cut_to(0);
        job.bytes += unfinished_;
        char* const first = job.bytes.room(piece_size);
        job.piece = {first, source_.read_ahead({first, piece_size})};
        job.bytes.end_at(first + job.piece.size());
        unfinished_ = job.rows->guess_unfinished_row(job.piece);
        return job.piece.size() == piece_size;
    }

    static void work(slot& job) {
        job.rows->start_piece(job.bytes.view());
        job.is_clean = job.piece.size() == piece_size && job.helper->read_out_of_turn();
    }

    bool finish(slot& job) {
        constexpr std::size_t most_misses = 64;
        is_in_step_ = is_in_step_ && job.piece.size() == piece_size && rows_.unfinished_row();
        if (is_in_step_ && job.is_clean && !clock_watch::was_read() &&
            main_.can_adopt(*job.helper) && rows_.adopt_piece(*job.rows)) {
            source_.skip(piece_size);
            main_.adopt(*job.helper);
            misses_ = 0;
            return true;
        }
        source_.put_back(job.piece);
        if (is_in_step_) {
            rows_.read_piece();
            main_.read_held();
            job.helper->catch_up_with(main_);
        }
        return is_in_step_ && ++misses_ < most_misses && !clock_watch::was_read();
    }

    bound_table& table_;
    worker& main_;
    table::csv_reader& rows_ = *table_.file().csv();
    read_ahead_source& source_ = *table_.file().text_source();
    std::vector<slot> slots_;
    /// Only `start` uses it.
    std::string unfinished_;
    // Only `finish` uses these.
    bool is_in_step_ = true;
    std::size_t misses_ = 0;
};

} // namespace cli
