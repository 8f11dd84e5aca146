#pragma once

#include <dialex/rows/cell_format.hpp>
#include <dialex/rows/members.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/cells/request.hpp>

#include <cstddef>
#include <cstdint>

/// How the inlined evaluator reads a field, for each kind of row.
namespace dialex::detail {

template <class Row>
struct struct_access {
    static constexpr bool may_build_text = false;
    static constexpr bool reads_members = true;

    const Row& row;

    template <std::uint32_t Field, data_type Type, aspect Aspect>
    [[DIALEX_DETAIL_INLINE]] constexpr auto read(workspace* space) const {
        return read_cell<typename member<Row, Field>::reader, Type, Aspect>(row, space);
    }
};

/// The cells' own types are known only at run time.
struct column_access {
    static constexpr bool may_build_text = true;
    static constexpr bool reads_members = false;

    const column_view* columns;
    std::size_t row;

    template <std::uint32_t Field, data_type Type, aspect Aspect>
    [[DIALEX_DETAIL_INLINE]] auto read(workspace* space) const {
        const column_view& column = columns[Field];
        answer_to<Type, Aspect> answer{};
        if constexpr (Type == data_type::number && Aspect == aspect::content) {
            if (column.format->is_double) {
                return *static_cast<const double*>(static_cast<const void*>(column.cell(row)));
            }
        }
        column.format->reader({Type, Aspect})(column, row, 1, &answer, space);
        return answer;
    }
};

} // namespace dialex::detail
