#pragma once

#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>

#include <string_view>

/// Walking dynamic arrays side by side: field with field, value with value, subvalue with subvalue.
namespace dialex::mvbasic::detail {

/// One side of a pair. A missing element reads as "".
struct paired_element {
    std::string_view text;
    bool present;
};

/// An array that keeps step with a result, which may have pieces that the array lacks.
class paired_array {
public:
    constexpr paired_array(std::string_view array, reused repeats) noexcept
        : cursor_(array), repeats_(repeats.value) {}

    [[nodiscard]] constexpr paired_element current() const noexcept {
        return {present_ ? cursor_.text() : std::string_view{}, present_};
    }
    [[nodiscard]] constexpr boundary followed_by() const noexcept { return cursor_.followed_by(); }

    /// Follows the result over a mark. When this array has no further piece at that level, the
    /// cursor waits on the last element of the piece being split, which is what REUSE repeats.
    constexpr void cross(boundary between, workspace& work) {
        while (cursor_.followed_by() < between) {
            cursor_.advance();
        }
        if (cursor_.followed_by() == between) {
            present_ = cursor_.advance();
        } else if (repeats_) {
            work.spend(cursor_.text().size());
        } else {
            present_ = false;
        }
    }

private:
    element_cursor cursor_;
    bool repeats_;
    bool present_ = true;
};

/// An array with as many pieces at each level as the longer side, whose elements are what
/// `write(out, a, b)` adds.
template <class Write>
constexpr std::string_view map_pairs(context ctx, std::string_view a, reused repeat_a,
                                     std::string_view b, reused repeat_b, Write write) {
    builder out(ctx, a.size() + b.size() + 16);
    auto& work = workspace_of(ctx);
    paired_array first(a, repeat_a);
    paired_array second(b, repeat_b);
    for (;;) {
        write(out, first.current(), second.current());
        const boundary between =
            first.followed_by() < second.followed_by() ? first.followed_by() : second.followed_by();
        if (between == boundary::end) {
            return out.finish();
        }
        out.append(mark_of(between));
        first.cross(between, work);
        second.cross(between, work);
    }
}

using pair_formula = decimal (*)(const options&, paired_element, paired_element);
using pair_test = bool (*)(const options&, paired_element, paired_element);

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
compute_pairs(context ctx, std::string_view a, reused repeat_a, std::string_view b, reused repeat_b,
              pair_formula formula) {
    return map_pairs(ctx, a, repeat_a, b, repeat_b,
                     [=](builder& out, paired_element x, paired_element y) {
                         write_number(out, ctx, formula(ctx.options(), x, y));
                     });
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
compute_pairs(context ctx, std::string_view a, reused repeat_a, std::string_view b, reused repeat_b,
              pair_test test) {
    return map_pairs(ctx, a, repeat_a, b, repeat_b,
                     [=](builder& out, paired_element x, paired_element y) {
                         write_truth(out, test(ctx.options(), x, y));
                     });
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
join_pairs(context ctx, std::string_view a, reused repeat_a, std::string_view joint,
           std::string_view b, reused repeat_b) {
    return map_pairs(ctx, a, repeat_a, b, repeat_b,
                     [=](builder& out, paired_element x, paired_element y) {
                         out.append(x.text);
                         out.append(joint);
                         out.append(y.text);
                     });
}

} // namespace dialex::mvbasic::detail
