"""Completes FreeCAD where a plain Python has imported it as a library."""

import sys
from pathlib import Path

import FreeCAD


def find_own_modules() -> None:
    """Debian's library does not find FreeCAD's Python modules.

    Arch and Draft objects could then not be recomputed, and in 1.0 `Part.makeCompound` would crash the process.
    """
    shared = Path(FreeCAD.getResourceDir())
    if not Path(FreeCAD.getHomePath(), "Mod").is_dir():
        folders = [shared / "Ext", *sorted(shared.glob("Mod/*"))]
        sys.path += [str(folder) for folder in folders if str(folder) not in sys.path]
