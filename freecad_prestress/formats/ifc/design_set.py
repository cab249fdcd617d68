"""`Prestress_Design`. Its layout is promised forever; docs/ifc.md describes it.

Names in lower case are the keys of the model file. Names with a capital say how to read the rest.
"""

import json
from dataclasses import dataclass, field
from typing import Any

from ...model import InputError, Member, Mesh, Settings, Shape, Varying
from ...model.errors import within
from ...model.fields import Field, declared
from ..tables import Table, read_value, settings_from_table, settings_to_table, to_table
from .entities import Entity, File
from .properties import Property, read_set, write_set

NAME = "Prestress_Design"
FORMAT = 1
_FIELDS = {one.key: one for one in declared(Member) if one.key not in ("name", "placement", "global_id")}
_AS_JSON = ("quantities", "points", "outlines", "table", "tables")
_ALWAYS_WRITTEN = ("Keys", "Axes", "project", "length")


@dataclass(frozen=True, kw_only=True)
class Stored:
    """`table` holds a member's keys but for `length`. `drawn` is the section that an export made the body from."""

    table: Table = field(default_factory=dict)
    settings: Settings | None = None
    length: float | None = None
    own_axes: bool = False
    drawn: Shape | Varying | None = None


def read(element: Entity) -> Stored:
    values = read_set(element, NAME)
    if values is None:
        return Stored()
    with within(NAME):
        _require_known_format(values.pop("Format", None))
        if not values:
            return Stored()
        # Were a property lost on the way through another tool, the check would go on without it, and might pass.
        for key in (*_ALWAYS_WRITTEN, *str(values.get("Keys")).split()):
            if values.get(key) is None:
                raise InputError("it is missing; restore it, or delete the set and use --design", key)
        del values["Keys"]
        axes = read_value(Field("choice", "", key="Axes", choices=("body", "placement")), values.pop("Axes"))
        project, drawn = (_decoded(key, values.pop(key, "null")) for key in ("project", "DrawnSection"))
        with within("project"):
            # There and back, so that parameters which only repeat the annex do not count as overrides.
            settings = settings_from_table(settings_to_table(settings_from_table(project)))
        length = read_value(_FIELDS["length"], values.pop("length"))
        return Stored(
            table={key: _decoded(key, value) if _is_json(key) else value for key, value in values.items()},
            settings=settings,
            length=length,
            own_axes=axes == "placement",
            drawn=drawn and read_value(_FIELDS["section"], drawn),
        )


def write(
    file: File, element: Entity, member: Member, settings: Settings, *, own_axes: bool, drawn: Shape | Varying | None
) -> None:
    """Every value is written, so that a later change of a default or of an annex cannot change the design."""
    table = {key: value for key, value in to_table(member, defaults=True).items() if key in _FIELDS}
    project = settings_to_table(settings) | {"parameters": to_table(settings.values, defaults=True)}
    values = {
        "Format": file.createIfcInteger(FORMAT),
        "Axes": file.createIfcLabel("placement" if own_axes else "body"),
        "project": _json(file, project),
    }
    if drawn is not None:
        values["DrawnSection"] = _json(file, to_table(drawn, defaults=True))
        if not isinstance(member.section, Mesh) and to_table(member.section) == to_table(drawn):
            del table["section"]
    values["Keys"] = file.createIfcText(" ".join(table))
    values |= {key: _encoded(file, _FIELDS[key], value) for key, value in table.items()}
    write_set(file, element, NAME, {key: Property(value) for key, value in values.items()})


def write_placeholder(file: File, element: Entity) -> None:
    """For an element that could not be made a member, so that a later run still reports it. Earlier data is kept."""
    if read_set(element, NAME) is None:
        write_set(file, element, NAME, {"Format": Property(file.createIfcInteger(FORMAT))})


def _require_known_format(version: object) -> None:
    if not isinstance(version, int | float) or version < 1:
        raise InputError(f"it is missing or no format number; set it to {FORMAT}", "Format")
    if version > FORMAT:
        raise InputError(f"{version} is newer than this program reads ({FORMAT}); upgrade freecad-prestress", "Format")


def _is_json(key: str) -> bool:
    return key in _FIELDS and _FIELDS[key].kind in _AS_JSON


def _encoded(file: File, declaration: Field, value: Any) -> Entity:
    match declaration.kind:
        case "flag":
            return file.createIfcBoolean(value)
        case "integer":
            return file.createIfcInteger(value)
        case "quantity":
            # As text it keeps its meaning when another tool changes the file's units.
            return file.createIfcLabel(f"{value:.12g} {declaration.dimension.unit}".strip())
        case "choice":
            return file.createIfcLabel(value)
        case "text":
            return file.createIfcText(value)
    return _json(file, value)


def _json(file: File, value: Any) -> Entity:
    return file.createIfcText(json.dumps(value, ensure_ascii=False, separators=(",", ":")))


def _decoded(key: str, text: Any) -> Any:
    try:
        return json.loads(text)
    except (TypeError, ValueError, RecursionError):
        cure = "restore it, or delete the set and use --design"
        raise InputError(f"it is not valid JSON, perhaps cut short by another tool; {cure}", key) from None
