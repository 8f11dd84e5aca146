"""One call of a rule over a table."""

import datetime
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._cells import watchful_converter
from ._draft import Probe
from ._errors import Error
from ._expression import Cause, Expression
from ._plan import Plan
from ._results import Form
from ._tables import Table

OnError = Callable[[Error], object]

# The rows of one call of the extension. Between calls Python handles signals, but may have to wait
# for the GIL. Copies should stay in the cache.
_LONG_SLAB = 1 << 21
_SHORT_SLAB = 1 << 15

_LONG_RESULT = "float64 may lose digits of results from 2**53 on; dtype=object keeps them"
_ROUNDED_RESULT = "whole results beyond 2**63 - 1 are rounded; dtype=str keeps a column's digits"


class Run:
    def __init__(
        self, expression: Expression, plan: Plan, table: Table, form: Form, on_error: OnError | None
    ) -> None:
        self._expression = expression
        self._plan = plan
        self._table = table
        self._form = form
        self._on_error = on_error
        self._rows_before = 0
        # What the rows have given cause to warn of, each once.
        self.doubts: dict[str, None] = {}
        read = [field for field in plan.fields if field < len(table.kinds)]
        self._zones = {table.zone(each) for each in read if table.kinds[each].type == "timestamp"}
        self._readers = [table.reader(plan, each, self._converter(each)) for each in plan.fields]
        self._probes = list(filter(self._applies, plan.probes))

    def results(self) -> Any:
        parts = [self._batch(size) for size in self._table.batches()]
        if doubt := self._table.doubt_about_zones(self._zones - {""}):
            self.doubts[doubt] = None
        whole = parts[0] if len(parts) == 1 else np.concatenate([self._empty(0), *parts])
        return self._form.finished(whole)

    def _converter(self, field: int) -> _core.Converter:
        if self._plan.types[field] not in ("text", "any"):
            return self._expression.charset.converter
        name = self._table.names[field]
        return watchful_converter(self._expression, name, self._zones, self.doubts)

    def _applies(self, probe: Probe) -> bool:
        field = probe.needs_dates_in
        return field is None or isinstance(self._table.first_cell(field), datetime.date)

    def _empty(self, size: int) -> NDArray[Any]:
        return np.empty(size, self._form.dtype)

    def _batch(self, size: int) -> NDArray[Any]:
        results = self._empty(size)
        copies = self._form.dtype is object or any(reader.copies for reader in self._readers)
        copies = copies or any(probe.gives_objects for probe in self._probes)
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
        if output.has_long():
            self.doubts[_ROUNDED_RESULT if self._form.dtype is object else _LONG_RESULT] = None
        if notice := _core.take_notice():
            self.doubts[f'{notice}; set=["VEC.MATH"] works on each value'] = None
        self._probes = [probe for probe in self._probes if not self._warns(probe, rows, columns)]
        # A cell that cannot be read comes before what the expression then made of its row.
        first_faults = {row: (field, cause) for row, field, cause in reversed(faults)}
        for row in sorted(first_faults):
            error = self._error(self._rows_before + rows.start + row, *first_faults[row])
            if self._on_error is None:
                raise error
            self._on_error(error)

    def _warns(self, probe: Probe, rows: slice, columns: list[_core.Column | None]) -> bool:
        found = np.empty(rows.stop - rows.start, object if probe.gives_objects else bool)
        if probe.gives_objects:
            output = _core.value_output(found, self._expression.charset.converter, False)
        else:
            output = _core.truth_output(found)
        read = [columns[self._plan.fields.index(field)] for field in probe.program.field_indexes()]
        probe.program.run(len(found), read, self._table.arrow, rows.start, output, False)
        # What it notices is not the rule's.
        _core.take_notice()
        if doubt := probe.judge(found):
            self.doubts[doubt] = None
        return bool(doubt)

    def _error(self, row: int, field: int | None, cause: Cause) -> Error:
        if field is None:
            cause = self._plan.about_row(cause)
        else:
            cause = self._plan.about_column(self._table.names[field], cause[0], cause[1])
        if self._table.is_row:
            return self._expression.error(cause)
        return self._expression.error(cause, row, self._table.label(row))
