"""Makes document objects from tables with the keys and units of the model file."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import FreeCAD

from ..formats.tables import Table, as_list, from_table, settings_to_table, to_table
from ..model import InputError, Member, Placement, Project
from ..model.errors import within
from . import extraction
from .links import groups
from .objects.kinds import KINDS
from .objects.member import CHILD_KEYS, SOLID
from .reading import read_settings
from .tree import Document, Object, children, members, role, title, with_role

GAP = 1000.0  # mm between members that are laid side by side


@contextmanager
def _new(document: Document, kind: str, label: str) -> Iterator[Object]:
    """An object that is taken away again, with what it hosts, if its input is refused."""
    obj = document.addObject(KINDS[kind].type_id, kind.capitalize())
    KINDS[kind](obj)
    obj.Label = label or obj.Label
    try:
        with within(title(obj)):
            yield obj
    except InputError:
        for made in [*children(obj), obj]:
            document.removeObject(made.Name)
        raise


def add_member(document: Document, table: Mapping[str, Any], source: Object | None = None) -> Object:
    """A `[[member]]` table, with all in it. With `source`, a solid gives the length, section and placement."""
    own = dict(table)
    lists = {kind: as_list(own.pop(key, [])) for kind, key in CHILD_KEYS.items()}
    coloured = any(member.ColourByUtilisation for member in members(document))
    with _new(document, "member", own.pop("name", "")) as obj:
        with within("placement"):
            obj.Placement = extraction.to_freecad(from_table(Placement, own.pop("placement", {})))
        obj.Proxy.layout.write(obj, own)
        if source is not None:
            obj.Section, obj.Source = SOLID, source
        length = obj.Proxy.geometry(obj).length
        lists["support"] = lists["support"] or [0, length]
        for kind, items in lists.items():
            for item in items:
                child = add_child(obj, kind, item if isinstance(item, Mapping) else {"at": item})
                if kind == "support" and child.At.Value > 0.9 * length:
                    child.At, child.FromRightEnd = length - child.At.Value, True
    obj.ColourByUtilisation = coloured
    if source is not None:
        source.Visibility = False
    return obj


def add_child(member: Object, kind: str, table: Mapping[str, Any], source: Object | None = None) -> Object:
    """A "tendon", "bar", "stirrups", "support" or "load".

    In place of `z` or `path`, a tendon may have a `drape` table, or a sketch, wire or spline as its `source`.
    """
    own, number = dict(table), len(children(member, kind)) + 1
    if kind == "tendon" and not own.get("name"):
        marks = {tendon.Mark for tendon in children(member, kind)}
        own["name"] = next(f"T{n}" for n in range(number, 2 * number + 1) if f"T{n}" not in marks)
    with _new(member.Document, kind, f"{member.Label} {own.get('name') or f'{kind} {number}'}") as obj:
        obj.Host = member
        if kind == "tendon":
            _set_profile(obj, own, source)
        obj.Proxy.layout.write(obj, own)
        obj.Proxy.record(obj, member.Proxy.geometry(member))
    return obj


def _set_profile(tendon: Object, table: Table, source: Object | None) -> None:
    stated = {"drawn": source is not None, "draped": "drape" in table, "segments": bool(table.get("path"))}
    profiles = [profile for profile, given in (stated | {"straight": "z" in table}).items() if given]
    if len(profiles) != 1:
        raise InputError("give exactly one of z, path, drape and a source", "path")
    tendon.Profile, tendon.Source = profiles[0], source
    with within("drape"):
        tendon.Proxy.drape_layout.write(tendon, table.pop("drape", {}))


def set_values(obj: Object, table: Mapping[str, Any]) -> None:
    """Change an object by the keys of the model file. None unsets a value."""
    with within(title(obj)):
        own = dict(table)
        if role(obj) == "tendon":
            with within("drape"):
                obj.Proxy.drape_layout.write(obj, own.pop("drape", {}))
        obj.Proxy.layout.write(obj, own)


def settings_object(document: Document) -> Object:
    """The document's settings, which are made if it has none."""
    if found := with_role(document, "settings"):
        return found[0]
    with _new(document, "settings", "Project settings") as obj:
        return obj


def import_project(document: Document, project: Project) -> list[Object]:
    """The members of a model file, as objects. Those that state no placement are laid side by side."""
    for element in project.elements:
        if not isinstance(element, Member):
            raise InputError(
                "the workbench has objects for members only; check it with `prestress`", f"'{element.name}'"
            )
    for floor in {member.floor for member in project.members if member.floor} & {
        obj.Floor for obj in members(document)
    }:
        raise InputError("the document has a floor of this name too; rename one of them", f"floor '{floor}'")
    if members(document):
        current = read_settings(document)
        if current.values != project.settings.values:
            raise InputError(
                f"its annex or parameters differ from those of this document ({current.annex}); "
                "import it into a new document",
                "project",
            )
    else:
        settings = settings_object(document)
        unset = dict.fromkeys(settings.Proxy.layout.read(settings)["parameters"])
        table = settings_to_table(project.settings)
        set_values(settings, table | {"parameters": unset | table.get("parameters", {})})
    standing = members(document)
    made = [add_member(document, to_table(member, defaults=True)) for member in project.members]
    # FreeCAD changes a label that is taken, and a support must still name the member that it was meant to.
    labels = {member.name: obj.Label for obj, member in zip(made, project.members, strict=True)}
    for support in (support for obj in made for support in children(obj, "support")):
        support.On = labels.get(support.On, support.On)
    document.recompute()
    # Where members load each other, their places are part of the design.
    linked = groups(document)
    pairs = zip(made, project.members, strict=True)
    unplaced = [obj for obj, member in pairs if member.placement == Placement() and obj.Name not in linked]
    standing += [obj for obj in made if obj not in unplaced]
    for obj in unplaced:
        set_beside(obj, standing)
        standing.append(obj)
    return made


def set_beside(member: Object, others: list[Object]) -> None:
    """Move a member that lies at the origin along Y, until it is clear of the others."""
    shapes = [extraction.world_shape(other) for other in others]
    boxes = [shape.BoundBox for shape in shapes if not shape.isNull() and shape.Solids]
    own = member.Shape.BoundBox
    if own.isValid() and any(box.intersect(own) for box in boxes):
        member.Placement = FreeCAD.Placement(
            FreeCAD.Vector(0, max(box.YMax for box in boxes) + GAP - own.YMin, 0), FreeCAD.Rotation()
        )
