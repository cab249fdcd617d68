"""The cells of a CSV file or a workbook, as spreadsheets really save them."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..model import InputError
from .files import wide_encoding
from .sheets import require_openpyxl

LARGEST_FILE = 50 * 2**20  # bytes, on disk and unpacked
MOST_CELLS = 1_000_000
Cell = str | float | bool | None


@dataclass(frozen=True)
class Grid:
    """`decimal_comma` says that the file is of a kind that has them. `guessed_encoding` is for a legacy code page."""

    rows: list[list[Cell]]
    sheet: str = ""
    decimal_comma: bool = False
    guessed_encoding: bool = False

    def place(self, row: int) -> str:
        return f"sheet '{self.sheet}', row {row + 1}" if self.sheet else f"row {row + 1}"


def read_grids(path: Path) -> list[Grid]:
    """One for each visible sheet."""
    try:
        _require_at_most(path.stat().st_size, LARGEST_FILE, "bytes")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}); check the path") from None
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old or a password-protected workbook; save it as a plain .xlsx or as CSV")
    return _workbook(data) if data.startswith(b"PK") else [_delimited(data)]


def _require_at_most(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"it has {count} {what}, and the limit is {most}; keep only the schedule in it")


def _delimited(data: bytes) -> Grid:
    try:
        text, guessed = data.decode(wide_encoding(data) or "utf-8-sig"), False
    except UnicodeDecodeError:
        # The signs in units are the same in all western code pages. A name that depends on one is refused later.
        text, guessed = data.decode("cp1252", errors="replace"), True
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    if declared := re.match(r'"?sep=([,;\t|])"?\n', text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        header = re.search(r"^(.*[,;\t])? *\"?(mark|global_?id|select)\"? *([,;\t].*)?$", text, re.I | re.M)
        delimiter = max(",;\t", key=(header[0] if header else "").count)
    _require_at_most(text.count(delimiter) + text.count("\n"), MOST_CELLS, "cells")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        rows: list[list[Cell]] = [[cell.strip() for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"it is not valid CSV ({error}); check its quotes", f"line {reader.line_num}") from None
    return Grid(rows, decimal_comma=delimiter == ";", guessed_encoding=guessed)


def _workbook(data: bytes) -> list[Grid]:
    openpyxl = require_openpyxl()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _require_at_most(sum(entry.file_size for entry in archive.infolist()), LARGEST_FILE, "bytes unpacked")
            sheets = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
        _require_at_most(sum(map(_merged_cells, sheets)), MOST_CELLS, "merged cells")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            values, formulas = (openpyxl.load_workbook(io.BytesIO(data), data_only=only) for only in (True, False))
    except InputError:
        raise
    except Exception as error:  # The zip, XML and workbook readers share no base.
        raise InputError(f"it is not a readable workbook ({error!s:.80}); save it again as .xlsx") from None
    return [_sheet(sheet, formulas[sheet.title]) for sheet in values.worksheets if sheet.sheet_state == "visible"]


def _merged_cells(xml: bytes) -> int:
    """openpyxl makes an object for each, so a tiny file could fill the memory."""
    from openpyxl.utils import range_boundaries

    ranges = (range_boundaries(ref.decode()) for ref in re.findall(rb"mergeCell\s+ref=[\"']([^\"']+)", xml))
    return sum((right - left + 1) * (bottom - top + 1) for left, top, right, bottom in ranges)


def _sheet(sheet: Any, formulas: Any) -> Grid:
    _require_at_most(sheet.max_row * sheet.max_column, MOST_CELLS, "cells")
    rows = [[_cell(cell, formulas.cell(cell.row, cell.column)) for cell in row] for row in sheet.iter_rows()]
    # A value that is merged down over several marks holds for each.
    for merged in sheet.merged_cells.ranges:
        for row in rows[merged.min_row : merged.max_row]:
            row[merged.min_col - 1] = rows[merged.min_row - 1][merged.min_col - 1]
    return Grid(rows, sheet.title)


def _cell(cell: Any, written: Any) -> Cell:
    value, place = cell.value, f"sheet '{cell.parent.title}', cell {cell.coordinate}"
    # A formula that gives empty text is saved with that type, and one that was never calculated with none.
    if value is None and written.data_type == "f" and cell.data_type == "n":
        raise InputError("its formula has no saved value; open the workbook in a spreadsheet and save it", place)
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        return f"{value * 100:.12g} %" if "%" in cell.number_format else float(value)
    # A date is harmless in a title, and as a mark or a value it is reported by its text.
    return value.strip() if isinstance(value, str) else f"date {value}"
