"""What each command does. `running` makes each call one undo step."""

import FreeCAD

from ...checks.results import Results
from ...formats.files import write_text
from ...formats.ifc import export_ifc
from ...formats.report import html_report
from ...formats.summary import summary_table
from ...formats.toml_file import read_model
from ...model import InputError
from ...model.errors import within
from .. import building, checking, starters
from ..tree import Document, Object, members
from ..views.providers import fit_view
from ..views.results_panel import show_results
from . import dialogs, selection


def new_member(document: Document, shape: str) -> None:
    first = not members(document)
    _finish(document, [starters.new_member(document, shape)], fit=first)


def members_from_selection(document: Document) -> None:
    sources = selection.selected_sources(document, "one or more solids")
    _finish(document, [starters.member_from(source) for source in sources])


def tendons_from_selection(document: Document) -> None:
    lines = selection.selected_sources(document, "a sketch, wire or spline")
    _finish(document, [starters.tendon_from(selection.host_for(line), line) for line in lines])


def add_to_members(document: Document, start: str) -> None:
    _finish(document, [obj for member in selection.selected_members(document) for obj in starters.add(member, start)])


def settings(document: Document) -> None:
    _finish(document, [building.settings_object(document)])


def import_model(document: Document) -> None:
    if path := dialogs.file_to_read("Import model file", "Model file", ".toml"):
        project = read_model(path)
        with dialogs.busy(), within(str(path)):
            if not project.members:
                raise InputError("it has no member; add a [[member]] table")
            _finish(document, building.import_project(document, project), fit=True)


def check(document: Document) -> None:
    FreeCAD.Console.PrintMessage(summary_table([_checked(document)]) + "\n")
    checking.colour_by_utilisation(document)
    show_results()


def results(document: Document) -> None:
    show_results()


def colour(document: Document, on: bool) -> None:
    checking.colour_by_utilisation(document, on)


def export_model(document: Document) -> None:
    if path := dialogs.file_to_write(document, "Export IFC", "IFC file", ".ifc"):
        export_ifc(_checked(document), path)
        FreeCAD.Console.PrintMessage(f"Written: {path}\n")


def write_report(document: Document) -> None:
    if path := dialogs.file_to_write(document, "Write report", "HTML report", ".html"):
        write_text(path, html_report([_checked(document)]))
        FreeCAD.Console.PrintMessage(f"Written: {path}\n")


def _checked(document: Document) -> Results:
    """Files are always written from a new check, so that none can hold stale results."""
    with dialogs.busy():
        found = checking.check(document)
    if not found.elements:
        raise InputError("there is no member to check; add one, or make one from a selected solid")
    return found


def _finish(document: Document, made: list[Object], *, fit: bool = False) -> None:
    document.recompute()
    selection.select(made)
    if fit:
        fit_view(document)
