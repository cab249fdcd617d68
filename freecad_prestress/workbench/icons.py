"""Where the icons are: beside the package, in the folder that FreeCAD loads as an addon."""

from pathlib import Path


def icon(name: str) -> str:
    return str(Path(__file__).resolve().parents[2] / "icons" / f"{name}.svg")
