"""An expression that is checked against the names and kinds of a table's columns."""

from . import _assays, _core, _doubts
from ._draft import MOMENTS_AS, Draft, Probe
from ._errors import Error
from ._expression import Cause, Expression
from ._kinds import RECORD_NUMBER, Kind
from ._moments import Moments


class Plan:
    """It is immutable. Its fields are the table's columns, and then `#record` if it has rows."""

    def __init__(
        self,
        expression: Expression,
        names: tuple[str, ...],
        kinds: tuple[Kind, ...],
        is_numbered: bool,
    ) -> None:
        self._expression = expression
        self.warnings: list[str] = []
        self.probes: list[Probe] = []
        # The object columns whose dates are read as timestamps.
        self.midnights: set[int] = set()
        # Those whose missing cells are "" if they hold text, and whether the rule says they do.
        self.may_be_text: dict[int, bool] = {}
        self._moments_as: dict[int, str] = {}
        extra = [RECORD_NUMBER] if is_numbered else []
        try:
            draft = Draft(expression, [*names, *("#record" for _ in extra)], [*kinds, *extra])
        except _core.Failure as failure:
            raise expression.error(failure.args) from None
        self._draft = draft
        try:
            self.program = draft.compiled()
            self.fields = self.program.field_indexes()
            if expression.dialect == "advantage":
                self._settle_advantage()
            elif expression.dialect == "micromine":
                self._settle_micromine(is_numbered)
            else:
                self.probes += _doubts.dates_beside_text(draft)
        except _core.Failure as failure:
            raise self._refusal(failure.args) from None
        for name in (names[field] for field in self.fields if field < len(names)):
            if names.count(name) > 1:
                why = b"several columns have this name"
                raise expression.error(self.about_column(name, "unknown_name", why))
        self.types, self.nan_is_null = draft.types, draft.nan_is_null
        self.is_utf8 = expression.charset.is_utf8
        self.result_type = self.program.result_type()
        self.reads_long_integers = any(self.types[field] == "decimal" for field in self.fields)
        # Whether a result may have more digits than a double.
        self.may_be_long = expression.dialect == "mvbasic" or any(
            self.types[field] in ("decimal", "any") for field in self.fields
        )
        for message, begin, end in self.program.warnings():
            self.warnings.append(expression.warning(message, begin, end))

    def check_filter(self) -> None:
        try:
            self.program.check_filter()
        except _core.Failure as failure:
            raise self._refusal(failure.args) from None

    def moments_as(self, field: int) -> str:
        """What the moments in an object column are."""
        return self._moments_as.get(field, MOMENTS_AS[self._expression.dialect])

    def about_row(self, cause: Cause) -> Cause:
        """A fault that has no place is the whole result's."""
        kind, message, begin, end = cause
        place = (begin, end) if end else (0, len(self._expression.native))
        return kind, message, *place

    def about_column(self, name: str, kind: str, message: bytes) -> Cause:
        """A cause that points at the first use of a column."""
        draft = self._draft
        uses = (node for node in draft.nodes if draft.field_of(node) == draft.names.index(name))
        use = next(uses, draft.nodes[-1])
        shown = self._expression.charset.encode_name(name)
        return kind, b"column `%s`: %s" % (shown, message), use.begin, use.end

    def _refusal(self, cause: Cause) -> Error:
        """A type error tells the dtypes of the columns that are nearest to it."""
        kind, message, begin, end = cause
        draft = self._draft
        around = [node for node in draft.nodes if node.begin <= begin < end <= node.end]
        nearest: list[int] = next(filter(None, map(draft.fields_in, around + draft.nodes[-1:])), [])
        if kind == "type" and nearest:
            dtypes = (f"`{draft.names[each]}` is {draft.kinds[each].name}" for each in nearest[:8])
            message += self._expression.charset.encode_name(f"; column {', '.join(dtypes)}")
        return self._expression.error((kind, message, begin, end))

    def _settle_advantage(self) -> None:
        draft = self._draft
        loose_types = list(draft.types)
        moments = Moments(draft, self.fields)
        if draft.types != loose_types:
            self.program = draft.compiled()
        self.midnights = moments.midnights
        self._moments_as = dict.fromkeys(self.fields, "timestamp")
        self._moments_as |= dict.fromkeys(moments.dates, "date")
        self.warnings += _doubts.of_advantage(draft)
        if not self._expression.null_is_empty:
            self.probes += _doubts.nulls_for_empty(draft)

    def _settle_micromine(self, has_rows: bool) -> None:
        draft = self._draft
        if any(draft.types[field] in ("text", "any") for field in self.fields):
            texts = _assays.beside_text(draft) if has_rows else set()
            objects = (field for field in self.fields if draft.kinds[field].type == "any")
            self.may_be_text = {field: field in texts for field in objects}
            self.probes += _assays.numbers_used_as_text(draft)
