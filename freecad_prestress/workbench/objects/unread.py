"""Stands for an element of an IFC model that could not be opened, so that no check passes as if it were not there."""

from ...model import Unresolved
from ..tree import Object
from . import storage
from .base import Feature, add_property
from .layout import HIDDEN, READ_ONLY, Layout


class Unread(Feature):
    role = "unread"
    type_id = "App::FeaturePython"
    layout = Layout(None, "")

    def add_properties(self, obj: Object) -> None:
        add_property(obj, storage.TEXT, "GlobalId", "Base", "Its IFC GlobalId", output_mode=READ_ONLY)
        add_property(obj, storage.LINES, "Links", "Base", "Its floor, and what it rests on", output_mode=HIDDEN)
        add_property(obj, "App::PropertyBool", "LinksKnown", "Base", "Whether Links is whole", output_mode=HIDDEN)

    def record(self, obj: Object) -> Unresolved:
        links = tuple(obj.Links) if obj.LinksKnown else None
        return Unresolved(name=obj.Label, reason=obj.Problem, global_id=obj.GlobalId, links=links)

    def execute(self, obj: Object) -> None:
        """There is nothing to draw."""
