"""The arrays that results are written to."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._objects import ma
from ._plan import Plan


class Form(NamedTuple):
    """The dtype that the extension writes, its writer, and how to finish the whole array."""

    dtype: type
    output: Callable[[NDArray[Any]], _core.Output]
    finished: Callable[[NDArray[Any]], Any] = lambda results: results


TRUTHS = Form(bool, _core.truth_output)
_LOGICALS = Form(np.int8, _core.logical_output, lambda each: ma.MaskedArray(each > 0, each < 0))
_MOMENTS = Form(np.int64, _core.moment_output, lambda ticks: ticks.view("M8[ns]"))


def form_of(plan: Plan, dtype: type | None, converter: _core.Converter) -> Form:
    """Without a dtype, the type of the plan's result decides."""
    if dtype is float or dtype is None and plan.result_type == "number":
        watch = dtype is None and plan.may_be_long
        return Form(float, lambda out: _core.number_output(out, watch))
    if dtype is str:
        return Form(object, lambda out: _core.text_output(out, converter, False))
    if dtype is None and plan.result_type == "logical":
        return _LOGICALS
    if dtype is None and plan.result_type in ("date", "timestamp"):
        return _MOMENTS
    return Form(object, lambda out: _core.value_output(out, converter, plan.reads_long_integers))
