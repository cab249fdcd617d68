"""What the user has selected, and what a command should take it for."""

import FreeCADGui

from ...model import InputError
from .. import extraction
from ..tree import Document, Object, member_of, members, role


def select(objects: list[Object]) -> None:
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)


def selected_members(document: Document) -> list[Object]:
    """Those that are selected, or that host something selected; failing that, the document's only one."""
    chosen = _members_in_selection(document)
    if not chosen and len(members(document)) != 1:
        raise InputError("select the member to add it to" if members(document) else "there is no member; add one first")
    return chosen or members(document)


def selected_sources(document: Document, what: str) -> list[Object]:
    """The selected objects that are not ours."""
    found = [_whole(obj) for obj in FreeCADGui.Selection.getSelection(document.Name) if not role(obj)]
    if not found:
        raise InputError(f"select {what} first")
    return list({obj.Name: obj for obj in found}.values())


def host_for(line: Object) -> Object:
    """The one selected member, or else the one member that the line runs through."""
    document = line.Document
    candidates = _members_in_selection(document) or members(document)
    if len(candidates) > 1:
        candidates = [member for member in candidates if _runs_through(line, member)]
    if len(candidates) != 1:
        raise InputError("it is not clear which member it lies in; select that member with it", f"'{line.Label}'")
    return candidates[0]


def _members_in_selection(document: Document) -> list[Object]:
    found = filter(None, map(member_of, FreeCADGui.Selection.getSelection(document.Name)))
    return list({member.Name: member for member in found}.values())


def _whole(obj: Object) -> Object:
    """A click on a PartDesign body selects its last feature, which a later feature would leave behind."""
    return obj.getParentGeoFeatureGroup() or obj if obj.isDerivedFrom("PartDesign::Feature") else obj


def _runs_through(line: Object, member: Object) -> bool:
    edges = extraction.world_shape(line).Edges
    middles = [edge.valueAt(sum(edge.ParameterRange) / 2) for edge in edges]
    solids = extraction.world_shape(member).Solids
    return any(solid.isInside(point, 1.0, True) for solid in solids for point in middles)
