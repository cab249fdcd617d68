"""How much a file may hold. Each limit is far above real use, and is tested before the work that it guards."""

import zipfile
from pathlib import Path

from ..model import InputError
from ..model.fields import Field

MEGABYTE = 1_000_000
TEXT_FILE = 64 * MEGABYTE
UNPACKED_DOCUMENT = 4000 * MEGABYTE
KEY_PARTS = 32
ELEMENTS = 50_000
FLOOR_UNITS = 300
SINGLE_TENDONS = 500
_BY_KIND = {"text": 2000, "quantities": 1000, "points": 2000, "outlines": 100, "tables": 200}
_BY_KEY = {"supports": 50, "props": 50, "storage": 50, "tendon": SINGLE_TENDONS, "load": 2000, "soil": 30, "sweep": 20}


def require_at_most(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"it has {count} {what}, and the limit is {most}; simplify it or split it")


def require_short(field: Field, value: object) -> None:
    if field.kind in _BY_KIND and isinstance(value, str | list | tuple):
        if not isinstance(value, str):
            require_at_most(len(value), _BY_KEY.get(field.key, _BY_KIND[field.kind]), "items")
        else:
            require_at_most(len(value), _BY_KIND["text"], "characters")
        if field.kind == "outlines":
            corners = sum(len(ring) for ring in value if isinstance(ring, list | tuple))
            require_at_most(corners, 5 * _BY_KIND["points"], "corners")


def require_small_archive(path: Path) -> None:
    """By the sizes that it declares, beyond which zipfile unpacks nothing. Its reader reports any other fault."""
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
    except (OSError, zipfile.BadZipFile):
        return
    if size > UNPACKED_DOCUMENT:
        raise InputError(
            f"it unpacks to {size // MEGABYTE} MB, and the limit is {UNPACKED_DOCUMENT // MEGABYTE} MB; split it",
            str(path),
        )
