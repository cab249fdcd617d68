"""Calls the API through FreeCAD's console, so that the call shows there and in a macro that is being recorded."""

import sys
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui

IMPORT = "from freecad_prestress.workbench import api as prestress"


def call(function: str, *arguments: Any, into: str = "made") -> Any:
    """`function` is one of `api`, and `into` the variable that takes what it returns, if any."""
    arguments = arguments[: max((n for n, value in enumerate(arguments, 1) if value not in (None, "")), default=0)]
    FreeCADGui.doCommand(IMPORT)
    FreeCADGui.doCommand(f"{into and f'{into} = '}prestress.{function}({', '.join(map(_source, arguments))})")
    return getattr(sys.modules["__main__"], into, None)


def _source(value: Any) -> str:
    if isinstance(value, FreeCAD.Document):
        return "App.ActiveDocument" if value == FreeCAD.ActiveDocument else f"App.getDocument({value.Name!r})"
    if isinstance(value, FreeCAD.DocumentObject):
        return f"{_source(value.Document)}.getObject({value.Name!r})"
    return repr(str(value) if isinstance(value, Path) else value)


def recompute() -> None:
    FreeCADGui.doCommand("App.ActiveDocument.recompute()")
