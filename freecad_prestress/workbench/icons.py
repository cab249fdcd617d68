"""Where the icons are: beside the package, in the folder that FreeCAD loads as an addon."""

from pathlib import Path

ADDON = Path(__file__).resolve().parents[2]


def icon(name: str) -> str:
    return str(ADDON / "icons" / f"{name}.svg")
