"""One call of a rule over a table."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import Error
from ._expression import Expression
from ._plan import Plan
from ._results import Form
from ._tables import Table

OnError = Callable[[Error], object]

# The rows of one call of the extension. Between calls Python handles signals, but may have to wait
# for the GIL. Copies should stay in the cache.
_LONG_SLAB = 1 << 21
_SHORT_SLAB = 1 << 15

_LONG_RESULT = "float64 may lose digits of results from 2**53 on; dtype=object keeps them"
_EMPTY_NULL = 'EMPTY does not find NULL, such as NaN and None, unless table="adt"; ISNULL does'


class Run:
    def __init__(
        self, expression: Expression, plan: Plan, table: Table, form: Form, on_error: OnError | None
    ) -> None:
        self._expression = expression
        self._plan = plan
        self._table = table
        self._form = form
        self._on_error = on_error
        self._readers = [table.reader(plan, field, expression.charset) for field in plan.fields]
        self._rows_before = 0
        # What the rows have given cause to warn of, each once.
        self.doubts: dict[str, None] = {}

    def results(self) -> Any:
        self._check_zones()
        parts = [self._batch(size) for size in self._table.batches()]
        whole = parts[0] if len(parts) == 1 else np.concatenate([self._empty(0), *parts])
        return self._form.finished(whole)

    def _check_zones(self) -> None:
        kinds = self._table.kinds
        read = (field for field in self._plan.fields if field < len(kinds))
        zones = {self._table.zone(field) for field in read if kinds[field].type == "timestamp"}
        if doubt := self._table.doubt_about_zones(zones - {""}):
            self.doubts[doubt] = None

    def _empty(self, size: int) -> NDArray[Any]:
        return np.empty(size, self._form.dtype)

    def _batch(self, size: int) -> NDArray[Any]:
        results = self._empty(size)
        copies = self._form.dtype is object or any(reader.copies for reader in self._readers)
        step = _SHORT_SLAB if copies else _LONG_SLAB
        for first in range(0, size, step):
            rows = slice(first, min(first + step, size))
            self._slab(rows, results[rows])
        self._rows_before += size
        return results

    def _slab(self, rows: slice, results: NDArray[Any]) -> None:
        columns = [reader.column(rows) for reader in self._readers]
        output = self._form.output(results)
        stop = self._on_error is None
        faults = self._plan.program.run(
            len(results), columns, self._table.arrow, rows.start, output, stop
        )
        if _EMPTY_NULL not in self.doubts and self._has_null_for_empty(rows, columns):
            self.doubts[_EMPTY_NULL] = None
        if output.has_long():
            self.doubts[_LONG_RESULT] = None
        if notice := _core.take_notice():
            self.doubts[f'{notice}; set=["VEC.MATH"] works on each value'] = None
        # A cell that cannot be read comes before what the expression then made of its row.
        first_faults = {row: (field, cause) for row, field, cause in reversed(faults)}
        for row in sorted(first_faults):
            error = self._error(self._rows_before + rows.start + row, *first_faults[row])
            if self._on_error is None:
                raise error
            self._on_error(error)

    def _has_null_for_empty(self, rows: slice, columns: list[_core.Column | None]) -> bool:
        if (probe := self._plan.null_probe) is None:
            return False
        found = np.empty(rows.stop - rows.start, bool)
        read = [columns[self._plan.fields.index(field)] for field in probe.field_indexes()]
        probe.run(len(found), read, self._table.arrow, rows.start, _core.truth_output(found), False)
        return bool(found.any())

    def _error(self, row: int, field: int | None, cause: tuple[str, bytes, int, int]) -> Error:
        if field is not None:
            cause = self._expression.about_column(self._table.names[field], cause[0], cause[1])
        if self._table.is_row:
            return self._expression.error(cause)
        return self._expression.error(cause, row, self._table.label(row))
