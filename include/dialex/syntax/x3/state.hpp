#pragma once

#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/token.hpp>
#include <dialex/syntax/token_stream.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

namespace dialex::detail {

/// What an X3 grammar works on: the tokens, and the nodes that its rules have built. It knows no
/// precedence and no dialect's forms. A rule begins a node, reads the operands, and builds it.
class grammar_state {
public:
    /// A node whose operands are still being read.
    struct unfinished {
        const token* opener = nullptr;
        /// A later token that its rule needs again.
        const token* noted = nullptr;
        std::size_t first_operand = 0;
        bool nests = false;
    };

    explicit grammar_state(const token_stream& tokens) : tokens_(tokens), cursor_(tokens.first) {
        made_.nodes.reserve(tokens.count);
        made_.extents.reserve(tokens.count);
    }

    [[nodiscard]] bool failed() const noexcept { return tokens_.fault->failed; }
    [[nodiscard]] const token& next() const noexcept { return *cursor_; }
    [[nodiscard]] const token& last() const noexcept { return cursor_[-1]; }
    void advance() noexcept { ++cursor_; }

    [[nodiscard]] unfinished& current() const noexcept { return open_.back(); }
    [[nodiscard]] std::size_t operand_count() const noexcept {
        return starts_.size() - current().first_operand;
    }

    /// Begins a node at the last token. One that is `infix` has its first operand already.
    [[DIALEX_DETAIL_NOINLINE]] void begin(bool infix, bool nests) {
        open_.push_back({&last(), nullptr, starts_.size() - (infix ? 1 : 0), nests});
        if (nests && ++depth_ > tokens_.nesting_limit) {
            tokens_.report_nesting(last());
        }
    }

    /// Ends the current node. `where` is what an error in it will point at.
    [[DIALEX_DETAIL_NOINLINE]] void build(const node_form& form, place where) {
        const auto count = static_cast<std::uint32_t>(operand_count());
        const std::uint32_t start = finish();
        made_.nodes.push_back({form, where, count});
        made_.extents.push_back({start, last().where.end});
    }

    /// Ends the current brackets, which make no node.
    void ungroup() { finish(); }

    /// Leaves the current node's operands to the one around it.
    void dissolve() noexcept {
        depth_ -= current().nests ? 1U : 0U;
        open_.pop_back();
    }

    [[DIALEX_DETAIL_NOINLINE]] void add_leaf(const leaf_form& form, place where) {
        made_.nodes.push_back({form, where});
        made_.extents.push_back(where);
        starts_.push_back(where.begin);
    }

    words& refuse(place where) const { return tokens_.fault->report(error_kind::syntax, where); }

    void refuse_next(std::string_view expected) const {
        tokens_.report_unexpected(next(), expected);
    }

    [[nodiscard]] node_array release() noexcept { return std::move(made_); }

private:
    /// Makes one operand of the current node's, and gives its start.
    std::uint32_t finish() {
        const unfinished done = current();
        dissolve();
        std::uint32_t start = done.opener->where.begin;
        if (done.first_operand < starts_.size() && starts_[done.first_operand] < start) {
            start = starts_[done.first_operand];
        }
        starts_.truncate(done.first_operand);
        return starts_.push_back(start);
    }

    const token_stream& tokens_;
    const token* cursor_;
    node_array made_;
    buffer<unfinished> open_;
    /// Where each operand starts that no node has taken yet, with any brackets round it.
    buffer<std::uint32_t> starts_;
    std::size_t depth_ = 0;
};

} // namespace dialex::detail
