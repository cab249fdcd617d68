"""The list of commands. It is light: what a command does is imported when it is first run."""

from dataclasses import dataclass
from typing import Any

import FreeCAD
import FreeCADGui

from ..icons import icon

PREFIX = "Prestress_"


@dataclass(frozen=True)
class Command:
    """`action` names a function of `actions`, which is given the document and then `arguments`."""

    name: str
    text: str
    picture: str
    tip: str
    action: str
    arguments: tuple[Any, ...] = ()
    makes_document: bool = False

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.tip, "Pixmap": icon(self.picture)}

    def IsActive(self) -> bool:
        return (self.makes_document or FreeCAD.ActiveDocument is not None) and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        try:
            from .running import run
        except ImportError as error:
            FreeCAD.Console.PrintError(f"Prestress: {error}; install numpy, scipy and shapely for FreeCAD's Python\n")
        else:
            run(self.text.rstrip("…"), self.action, self.arguments)


@dataclass(frozen=True)
class Group:
    """A drop-down button, and a submenu."""

    name: str
    text: str
    commands: tuple[Command, ...]

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.text}

    def GetCommands(self) -> tuple[str, ...]:
        return tuple(PREFIX + command.name for command in self.commands)

    def IsActive(self) -> bool:
        return self.commands[0].IsActive()


def _member(name: str, text: str, picture: str, shape: str) -> Command:
    return Command(name, text, picture, "Add a member of this section, on two supports", "new_member", (shape,), True)


def _hosted(name: str, text: str, picture: str, what: str, start: str) -> Command:
    return Command(name, text, picture, f"Add {what} to each selected member", "add_to_members", (start,))


MEMBERS = (
    _member("Rectangle", "Rectangular beam", "rectangle", "rectangle"),
    _member("Tee", "Tee beam", "tee", "tee"),
    _member("InvertedTee", "Inverted tee beam", "inverted-tee", "inverted-tee"),
    _member("IBeam", "I-beam", "i-beam", "I"),
    _member("Ribbed", "Ribbed slab (double tee)", "ribbed", "ribbed"),
    _member("Box", "Box girder", "box", "box"),
    _member("HollowCore", "Hollow-core slab", "hollow-core", "hollow-core"),
)
TENDONS = (
    _hosted("Tendon", "Parabolic tendon", "tendon", "a tendon of parabolas with reverse curves", "parabolas"),
    _hosted("TendonLines", "Harped tendon", "tendon-lines", "a tendon of straight lines with corners", "lines"),
    _hosted("TendonArcs", "Tendon of arcs", "tendon-arcs", "a tendon of circular arcs", "arcs"),
    _hosted("TendonSpline", "Spline tendon", "tendon-spline", "a tendon that is one smooth curve", "spline"),
    _hosted("TendonStraight", "Straight tendon", "tendon-straight", "a straight post-tensioned tendon", "straight"),
)
LOADS = (
    _hosted("PermanentLoad", "Permanent line load", "load", "a permanent line load", "permanent"),
    _hosted("ImposedLoad", "Imposed line load", "load-imposed", "an imposed line load", "imposed"),
    _hosted("AreaLoad", "Imposed area load", "load-area", "an imposed area load", "area"),
    _hosted("SnowLoad", "Snow load", "load-snow", "a snow load", "snow"),
    _hosted("PointLoad", "Point load", "load-point", "a permanent point load", "point"),
)
TOOLBARS: dict[str, tuple[Command | Group, ...]] = {
    "Prestress model": (
        Group("Members", "Member", MEMBERS),
        Command(
            "MemberFromSelection",
            "Member from selection",
            "member-from-selection",
            "Make a member of each selected solid, Arch structure or precast object",
            "members_from_selection",
        ),
        Group("Tendons", "Tendon", TENDONS),
        Command(
            "TendonFromSelection",
            "Tendon from selection",
            "tendon-from-selection",
            "Make a tendon of each selected sketch, wire or spline, in the selected member or the one around it",
            "tendons_from_selection",
        ),
        _hosted("Strands", "Strand pattern", "strands", "a row of pretensioned strands", "strands"),
        _hosted("Bars", "Bars", "bar", "layers of bars", "bars"),
        _hosted("Stirrups", "Stirrups", "stirrups", "a zone of stirrups", "stirrups"),
        _hosted("Support", "Support", "support", "a support, in the middle of the longest span,", "support"),
        Group("Loads", "Load", LOADS),
        Command("Settings", "Project settings", "settings", "Set the national annex and its parameters", "settings"),
        Command("Import", "Import model file…", "import", "Add the members of a TOML model", "import_model", (), True),
    ),
    "Prestress results": (
        Command("Check", "Check", "check", "Check every member, colour it, and show the results", "check"),
        Command("Results", "Show results", "results", "Show each member's status, messages and checks", "results"),
        Command(
            "Colour", "Colour by utilisation", "colour", "Show each member's status as its colour", "colour", (True,)
        ),
        Command(
            "OwnColours", "Own colours", "own-colours", "Give the members their own colours back", "colour", (False,)
        ),
        Command(
            "ExportIfc", "Export IFC…", "export-ifc", "Check, and write members and results as IFC", "export_model"
        ),
        Command("Report", "Write report…", "report", "Check, and write the calculation report as HTML", "write_report"),
    ),
}


def install(workbench: Any) -> None:
    for toolbar, entries in TOOLBARS.items():
        for entry in entries:
            for command in (*getattr(entry, "commands", ()), entry):
                FreeCADGui.addCommand(PREFIX + command.name, command)
            if isinstance(entry, Group):
                workbench.appendMenu(["&Prestress", entry.text], list(entry.GetCommands()))
            else:
                workbench.appendMenu("&Prestress", [PREFIX + entry.name])
        workbench.appendToolbar(toolbar, [PREFIX + entry.name for entry in entries])
        if toolbar != list(TOOLBARS)[-1]:
            workbench.appendMenu("&Prestress", ["Separator"])
