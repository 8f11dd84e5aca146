"""The public face of the package."""

import contextlib
import functools
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from . import _core
from ._errors import DialexWarning
from ._expression import Expression
from ._plan import Plan
from ._results import TRUTHS, form_of
from ._run import OnError, Run
from ._tables import table_of

_DTYPES: "dict[np.dtype[Any], type]" = {np.dtype(each): each for each in (float, str, object)}


def _warn(message: str) -> None:
    # The caller's line is above this, `_run`, and `test` or `evaluate`.
    warnings.warn(message, DialexWarning, stacklevel=4)


class Rule:
    """An expression, made only by `compile`. It is immutable, pickles, and threads may share it.

    `rows` is a pandas DataFrame, which gives a Series with its index; a dict of arrays, or Arrow
    data, which give a NumPy array; or a dict of single values, which gives one.

    The first row that fails raises an `Error`. With `on_error`, each one's is passed to that
    instead, in order, and the row's result is False or NULL.
    """

    def __init__(self, dialect: str, text: str, options: Mapping[str, object]) -> None:
        self._expression = Expression(dialect, text, options)
        self._plan_for = functools.lru_cache(32)(functools.partial(Plan, self._expression))

    @property
    def dialect(self) -> str:
        return self._expression.dialect

    @property
    def text(self) -> str:
        return self._expression.text

    @property
    def fields(self) -> list[str]:
        """The names in the text, each once, as they are first spelt there."""
        return list(self._expression.fields)

    def test(self, rows: object, *, on_error: OnError | None = None) -> Any:
        """Whether a filter keeps each row, by the dialect's rule."""
        return self._run(rows, bool, on_error)

    def evaluate(
        self, rows: object, *, dtype: DTypeLike = None, on_error: OnError | None = None
    ) -> Any:
        """Each row's result, in a dtype that depends only on the rule and the columns' dtypes.

        `dtype=float` or `str` converts the results as the dialect does, and `object` gives each as
        it is: an int or a Decimal where a float would lose digits.
        """
        try:
            form = None if dtype is None else _DTYPES[np.dtype(dtype)]
        except (KeyError, TypeError):
            raise ValueError(f"dtype must be float, str, object or None, not {dtype!r}") from None
        return self._run(rows, form, on_error)

    def _run(self, rows: object, dtype: type | None, on_error: OnError | None) -> Any:
        if on_error is not None and not callable(on_error):
            raise TypeError("on_error must be a function of one Error")
        expression = self._expression
        try:
            with contextlib.closing(table_of(rows)) as table:
                plan = self._plan_for(table.names, table.kinds, not table.is_row)
                for message in plan.warnings:
                    _warn(message)
                if dtype is bool:
                    plan.check_filter()
                    form = TRUTHS
                else:
                    dtype = dtype or (object if table.is_row else None)
                    form = form_of(plan, dtype, expression.charset.converter)
                run = Run(expression, plan, table, form, on_error)
                results = run.results()
        except _core.Failure as failure:
            raise expression.error(failure.args) from None
        for message in run.doubts:
            _warn(message)
        return table.wrap(results, expression.output_name)

    def __reduce__(self) -> tuple[Callable[..., "Rule"], tuple[str, str]]:
        return functools.partial(compile, **self._expression.options), (self.dialect, self.text)

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._expression.options.items())
        return f"dialex.compile({self.dialect!r}, {self.text!r}{options})"


def compile(dialect: str, text: str, **options: object) -> Rule:
    """Parses a text of "advantage", "micromine" or "mvbasic".

    A syntax error is raised now. Names and types are checked when the rule first meets a table.

    Advantage's options: exact, date_format, epoch, alias, table, names, encoding, limits.
    Micromine's: limits.
    MVBasic's: emulation, set, precision, conventional_order, allow_unassigned, encoding, limits.
    """
    return Rule(dialect, text, options)
