"""The workbench, as FreeCAD's GUI sees it. This is loaded at start-up, so all else is imported on first use."""

from typing import Any

import FreeCADGui

from . import hooks
from .icons import icon


class PrestressWorkbench(FreeCADGui.Workbench):
    MenuText = "Prestress"
    ToolTip = "Prestressed and precast concrete to Eurocode 2"
    Icon = icon("workbench")

    def Initialize(self) -> None:
        from .commands import registry

        registry.install(self)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(PrestressWorkbench())
    # At start-up, as a document may be opened without the workbench ever being activated.
    hooks.object_ready.append(_dress)


def _dress(obj: Any) -> None:
    from .views import providers

    providers.dress(obj)
