"""Design data as a table with one row for each mark, read into the rules of a design file."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..model import InputError, Member, Raft, Tendon
from ..model.errors import suggest, within
from ..model.fields import Field, Record, declared
from .rule_keys import FOUND, MARK
from .spreadsheets import Cell, Grid, read_grids
from .tables import SHAPE_KEY, Table

MOST_ITEMS = 50  # of one list, such as tendon1 to tendon50
_KEY_COLUMNS = ("mark", "globalid", "global_id", "select")
_REMARKS = ("remark", "remarks", "note", "notes", "comment", "comments")
_SELECT = Field("text", "", key="select")
_EXTRA = {
    field.key: field
    for field in (
        Field("text", "", key="annex"),
        Field("text", "", key="span"),
        Field("flag", "", key="is_concrete"),
        Field("table", "", key="raft", records=(Raft,)),
        Field("table", "", key="drawn_tendons", records=(Tendon,)),
    )
}
_FLAGS = dict.fromkeys(("true", "yes", "y", "x", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
_NUMBER = r"[-+−]?[\d.,]+"


@dataclass(frozen=True)
class _Column:
    """`path` holds the keys down to the value, with a number after the key of a list."""

    title: str
    path: tuple[str | int, ...]
    field: Field
    unit: str


@dataclass(frozen=True)
class Row:
    place: str
    select: str
    table: Table


def read_schedule(path: Path) -> tuple[list[Row], str | None]:
    """Its rows, and the annex if it names one."""
    rows = [row for grid in read_grids(path) for row in _rows(grid)]
    if not rows:
        raise InputError("it has no row under a header with a column 'mark'; add one, and a row for each mark")
    seen: dict[str, str] = {}
    for row in rows:
        if row.select.startswith(MARK) and (first := seen.setdefault(row.select, row.place)) != row.place:
            raise InputError(f"the mark '{row.select[len(MARK) :]}' is also in {first}; give it one row", row.place)
    annexes = sorted({row.table.pop("annex") for row in rows if "annex" in row.table})
    if len(annexes) > 1:
        raise InputError(f"the rows name {' and '.join(annexes)}; one run has one annex", "annex")
    return rows, next(iter(annexes), None)


def _rows(grid: Grid) -> Iterator[Row]:
    """Whatever stands above the header is a title."""
    top = next((n for n, cells in enumerate(grid.rows) if any(_word(c) in _KEY_COLUMNS for c in cells)), None)
    if top is None:
        return
    header = grid.rows[top]
    keys = [number for number, cell in enumerate(header) if _word(cell) in _KEY_COLUMNS]
    with within(grid.place(top)):
        if len(keys) > 1:
            raise InputError("give only one of the columns mark, GlobalId and select")
        columns = _columns(header, keys[0])
    for number, cells in enumerate(grid.rows[top + 1 :], top + 1):
        filled = {index: cell for index, cell in enumerate(cells) if cell not in (None, "")}
        remarks = {index for index in filled if index < len(header) and _is_remark(header[index])}
        if filled.keys() <= remarks or [_word(c) for c in cells if c] == [_word(c) for c in header if c]:
            continue
        with within(grid.place(number)):
            if keys[0] not in filled:
                raise InputError("it has values but no mark; give it one, or remove the row")
            key = _text(filled.pop(keys[0]), grid)
            table: Table = {}
            for index in sorted(filled.keys() - remarks):
                if index not in columns:
                    raise InputError(f"{filled[index]!r:.40} stands in column {index + 1}, which has no header")
                with within(columns[index].title):
                    _put(table, columns[index].path, _value(filled[index], columns[index], grid))
            yield Row(grid.place(number), key if _word(header[keys[0]]) == "select" else MARK + key, _listed(table))


def _word(cell: Cell) -> str:
    return " ".join(cell.split()).lower() if isinstance(cell, str) else ""


def _is_remark(title: Cell) -> bool:
    return _word(title) in _REMARKS or _word(title).startswith("#")


def _columns(header: Sequence[Cell], key: int) -> dict[int, _Column]:
    columns: dict[int, _Column] = {}
    for index, cell in enumerate(header):
        if index != key and cell not in (None, "") and not _is_remark(cell):
            title = " ".join(str(cell).split())
            with within(title[:60]):
                column = _column(title)
                if any(other.path == column.path for other in columns.values()):
                    raise InputError("another column gives the same; number them, like load1.area and load2.area")
            columns[index] = column
    return columns


def _column(title: str) -> _Column:
    unit = re.search(r"[\[(]([^\[\]()]*)[])]$", title)
    words = title[: unit.start() if unit else None].split(".")
    fields = _fields((Member,)) | _EXTRA
    path: list[str | int] = []
    while True:
        field, number = _field(words.pop(0), fields)
        path.append(field.key)
        if field.key == "supports" and not words and number is None:
            field = Field("quantities", "", key=field.key, dimension=_fields(field.records)["at"].dimension)
        if field.kind == "tables":
            path.append(number or 1)
        if not field.records:
            break
        fields = _fields(field.records) | ({"select": _SELECT} if field.key == "drawn_tendons" else {})
        words = words or [field.records[0].shorthand]
        if words == [""]:
            raise InputError(f"it has several values; give each a column, like {field.key}.{list(fields)[1]}")
    if words or field.kind in ("points", "outlines"):
        raise InputError("a cell cannot hold this; use a TOML design file for paths and outlines")
    return _Column(title, tuple(path), field, unit[1].strip().strip("-") if unit else "")


def _fields(records: Sequence[type[Record]]) -> dict[str, Field]:
    shape = {SHAPE_KEY: Field("text", "", key=SHAPE_KEY)} if len(records) > 1 else {}
    return shape | {field.key: field for record in records for field in declared(record)}


def _field(word: str, fields: dict[str, Field]) -> tuple[Field, int | None]:
    word = re.sub(r"[ -]", "_", word.strip().lower())
    known = {key.lower(): field for key, field in fields.items()}
    if word in known:
        return known[word], None
    numbered = re.fullmatch(r"(.*?)_?([0-9]{1,2})", word)
    if numbered and numbered[1] in known and known[numbered[1]].kind == "tables" and 0 < int(numbered[2]) <= MOST_ITEMS:
        return known[numbered[1]], int(numbered[2])
    raise InputError(f"'{word[:40]}' is not known; {suggest(word, fields)} (a column that starts with # is not read)")


def _put(table: dict[Any, Any], path: tuple[str | int, ...], value: object) -> None:
    for key in path[:-1]:
        table = table.setdefault(key, {})
        if not isinstance(table, dict):
            break
    if not isinstance(table, dict) or path[-1] in table:
        raise InputError("another column of this row gives the same; leave one of them empty")
    table[path[-1]] = value


def _listed(value: Any) -> Any:
    """With the tables that are keyed by number as lists."""
    if not isinstance(value, dict):
        return value
    if any(isinstance(key, int) for key in value):
        return [_listed(value[key]) for key in sorted(value)]
    return {key: _listed(item) for key, item in value.items()}


def _value(cell: Cell, column: _Column, grid: Grid) -> object:
    field = column.field
    if field.kind == "flag":
        if (word := _text(cell, grid).lower()) not in _FLAGS:
            raise InputError(f"'{word:.40}' is neither yes nor no; write one of them")
        return _FLAGS[word]
    if field.kind in ("text", "choice"):
        return _text(cell, grid)
    if field.key == "supports" and _word(cell) == FOUND:
        return FOUND

    def bare(number: object) -> float:
        if column.unit and (not isinstance(number, str) or re.fullmatch(rf"{_NUMBER}([eE][-+]?\d+)?", number)):
            number = f"{number} {column.unit}"
        return field.dimension.to_bare(field.dimension.parse(number))

    if not isinstance(cell, str):
        return [bare(cell)] if field.kind == "quantities" else bare(cell)
    return _several(cell, bare, grid) if field.kind == "quantities" else bare(_one(cell, grid))


def _text(cell: Cell, grid: Grid) -> str:
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if grid.guessed_encoding and not text.isascii():
        raise InputError(f"the letters of '{text:.40}' depend on a code page; save the file as CSV UTF-8")
    return text


def _one(text: str, grid: Grid) -> str:
    """A number as `Dimension.parse` reads it, without the marks that a spreadsheet puts between thousands."""
    if grid.decimal_comma and (dotted := re.match(r"[-+−]?[1-9]\d{0,2}\.\d{3}(?![\d.,])", text)):
        whole, decimal = dotted[0].replace(".", ""), dotted[0].replace(".", ",")
        raise InputError(f"the point in '{text:.40}' could mark decimals or thousands; write {whole} or {decimal}0")
    if re.match(r"[-+−]?\d{1,3}(\.\d{3})+,\d", text):
        return text.replace(".", "")
    if re.match(r"[-+−]?\d{1,3}(,\d{3})+\.\d", text):
        return text.replace(",", "")
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text)


def _several(text: str, bare: Callable[[object], float], grid: Grid) -> list[float]:
    items = [item.strip() for item in re.split(r"[;|]|,\s", text)]
    if len(items) == 1 and re.fullmatch(rf"{_NUMBER}(\s+{_NUMBER})+", text):
        if re.search(r"(?<![\d.,])[1-9]\d{0,2}\s0\d\d(?!\d)", text) or re.fullmatch(r"[1-9]\d{0,2}(\s\d{3})+", text):
            raise InputError(f"'{text:.40}' could be one number or several; part several with ; and write no spaces")
        items = text.split()
    for item in items:
        if re.search(r"\d,\d{3}" if grid.decimal_comma else r"\d,\d", item):
            raise InputError(
                f"'{item:.40}' could be one number or several; part several with ; and use a decimal point"
            )
    return [bare(_one(item, grid)) for item in items if item]
