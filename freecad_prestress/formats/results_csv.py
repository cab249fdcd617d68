"""Results as a table for a spreadsheet: one row for each element, one column for each kind of check."""

import csv
import io
from collections.abc import Iterable

from ..checks.results import ElementResult, Results

COLUMNS = (
    "source", "name", "global_id", "kind", "status", "utilisation", "governing",
    "clause", "stage", "x", "demand", "capacity", "unit", "messages",
)  # fmt: skip


def results_csv(runs: Iterable[Results]) -> str:
    rows = [_row(element) | {"source": run.source} for run in runs for element in run.elements]
    # Without the byte-order mark, Excel reads UTF-8 as a legacy code page.
    text = io.StringIO()
    text.write("\N{ZERO WIDTH NO-BREAK SPACE}")
    writer = csv.DictWriter(text, list(dict.fromkeys([*COLUMNS, *(key for row in rows for key in row)])))
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in rows)
    return text.getvalue()


def _row(element: ElementResult) -> dict[str, str | float]:
    row: dict[str, str | float] = {key: getattr(element, key) for key in ("name", "global_id", "kind", "status")}
    row["messages"] = " | ".join(element.messages)
    if check := element.governing:
        row |= {"utilisation": check.utilisation, "governing": check.id, "clause": check.clause, "stage": check.stage}
        bare = check.dimension.to_bare
        row |= {"x": check.x, "demand": bare(check.demand), "capacity": bare(check.capacity)}
        row["unit"] = check.dimension.unit
    for key in dict.fromkeys(check.id for check in element.checks):
        row[f"utilisation_{key}"] = max(check.utilisation for check in element.checks if check.id == key)
    return row


def _cell(value: str | float) -> str:
    if not isinstance(value, str):
        return f"{value + 0.0:.10g}"
    # A spreadsheet would run such text as a formula.
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
