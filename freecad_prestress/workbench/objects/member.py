"""A beam or slab strip: a named section, or any solid of the document."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ... import model
from ...formats.tables import read_fields
from ...geometry.body import Body, body_of
from ...model import InputError, Mesh, Placement, Shape, Varying
from ...model.errors import within
from ...model.fields import declared
from .. import extraction, solids
from ..tree import Object, role
from . import storage
from .base import DrawnFeature, add_property, place
from .layout import EDITABLE, HIDDEN, READ_ONLY, Layout

SOLID = "solid"
# The member's lists whose items are objects of their own, by the role of those.
CHILD_KEYS = {"support": "supports", "tendon": "tendon", "bar": "bar", "stirrups": "stirrups", "load": "load"}
_EVERY_FIELD = frozenset(field.name for field in declared(model.Member))


@dataclass(frozen=True)
class Geometry:
    length: float
    section: Shape | Varying | Mesh
    placement: Placement

    @cached_property
    def body(self) -> Body:
        return body_of(self.section, self.length)


class Member(DrawnFeature):
    role = "member"
    layout = Layout(
        model.Member, "Member", skip=("name", "placement", *CHILD_KEYS.values()), more_kinds={"section": SOLID}
    )
    extra_inputs = ("Source", "SpanAxis")
    # The last solid that was meshed, with what it was made from.
    _meshed: tuple[Any, Geometry] | None = None

    def add_properties(self, obj: Object) -> None:
        add_property(obj, "App::PropertyLinkGlobal", "Source", "Section", "The solid that the sections are cut from")
        tip = "The axis of the source that runs from the left end to the right"
        add_property(obj, storage.ENUMERATION, "SpanAxis", "Section", tip)
        storage.offer(obj, "SpanAxis", list(extraction.SPAN_AXES))
        for kind, name, tip, mode in (
            (storage.TEXT, "Status", "unchecked, ok, fail, incomplete, or stale after a change", READ_ONLY),
            (storage.TEXT, "Utilisation", "The highest of the checks that were made", READ_ONLY),
            (storage.TEXT, "GoverningCheck", "The check with the highest utilisation", READ_ONLY),
            (storage.LINES, "Messages", "What could not be checked, and advice", READ_ONLY),
            (storage.TEXT, "Outcome", "The last check in brief, and a digest of its input, as JSON", HIDDEN),
            (storage.TEXT, "Results", "The last check in full, as JSON", HIDDEN),
            ("App::PropertyBool", "ColourByUtilisation", "Show its status in place of its own colour", EDITABLE),
        ):
            add_property(obj, kind, name, "Results", tip, output_mode=mode)
        if not obj.Status:
            obj.Status = "unchecked"

    def arrange(self, obj: Object) -> None:
        super().arrange(obj)
        for name in ("Source", "SpanAxis"):
            obj.setEditorMode(name, EDITABLE if obj.Section == SOLID else HIDDEN)
        for name in ("Length", "Placement"):
            obj.setEditorMode(name, READ_ONLY if obj.Section == SOLID else EDITABLE)

    def fields(self, obj: Object, *only: str) -> dict[str, Any]:
        """The member's own values in internal form, without its geometry unless `only` asks for that."""
        table = self.layout.read(obj, only, () if only else ("length", "section"))
        return read_fields(model.Member, table, _EVERY_FIELD)

    def geometry(self, obj: Object) -> Geometry:
        if obj.Section != SOLID:
            values = self.fields(obj, "length", "section")
            if "section" not in values:
                raise InputError("it is not stated; choose a shape", "section")
            return Geometry(values["length"], values["section"], extraction.to_model(extraction.world_placement(obj)))
        with within("source"):
            if obj.Source is None or role(obj.Source):
                raise InputError("the member has no solid; link one, or choose a named shape as its section")
            key = (obj.SpanAxis, extraction.shape_signature(obj.Source))
            if self._meshed is None or self._meshed[0] != key:
                frame = extraction.framed_solid(obj.Source, obj.SpanAxis)
                self._meshed = key, Geometry(frame.length, frame.mesh, frame.placement)
        return self._meshed[1]

    def shapes(self, obj: Object) -> list[Any]:
        geometry = self.geometry(obj)
        if isinstance(geometry.section, Mesh):
            frame = extraction.to_freecad(geometry.placement)
            place(obj, extraction.container_placement(obj).inverse().multiply(frame))
            if obj.Length.Value != geometry.length:
                obj.Length = geometry.length
            solid = extraction.world_shape(obj.Source)
            solid.Placement = frame.inverse().multiply(solid.Placement)
            shapes = solid.Solids
        else:
            shapes = solids.concrete(geometry.section, geometry.length)
        values = self.fields(obj)
        if topping := values.get("topping"):
            shapes += solids.topping_on(geometry.body, geometry.length, topping)
        for opening in values.get("openings", ()):
            start, end = opening.start or 0.0, geometry.length if opening.end is None else opening.end
            shapes = solids.pierced(shapes, (start, end), (opening.y_from, opening.y_to))
        return shapes
