"""A raft from a slab or a footing."""

import numpy as np

from ...geometry.frame import Framed, levelled, volume
from ...model import InputError, Raft
from ..tables import Table
from ..toml_file import merged
from .bodies import Solid
from .design_set import Stored

BOX = 0.98  # of its bounding box that a slab must fill, to be a rectangle of one thickness
_SIZES = ("length", "width", "thickness")


def raft_frame(solid: Solid, stored: Stored) -> Framed:
    return solid.in_own_axes() if stored.own_axes else levelled(solid.in_world(), solid.axes)


def raft_table(frame: Framed, stored: Stored, rules: list[Table], body_changed: bool) -> tuple[Table, list[str]]:
    """Its keys, and what was assumed. Stored sizes hold for as long as the body is the one that they were for."""
    stated: Table = {}
    for rule in rules:
        stated = merged(stated, rule.get("raft", {}), Raft)
    table = merged(stored.table, stated, Raft)
    if stored.table and not body_changed:
        return table, []
    box = np.ptp(frame.mesh.vertices, axis=0).round(3)
    measured = dict(zip(_SIZES, box.tolist(), strict=True))
    if stored.table and "thickness" not in stored.table:
        # It was drawn as a symbol, and its pressure includes its weight.
        del measured["thickness"]
    measured = {key: size for key, size in measured.items() if key not in stated}
    if volume(frame.mesh) < BOX * box.prod():
        if measured:
            raise InputError(
                f"it is not a level rectangle of one thickness (it fills {volume(frame.mesh) / box.prod():.0%} of "
                f"{box[0]:.0f} × {box[1]:.0f} × {box[2]:.0f} mm); state {', '.join(measured)} of an equivalent one",
                "raft",
            )
        return table, ["its body is no rectangle, and the one that the rule states stands for it"]
    sizes = ", ".join(f"{key} {size:.0f} mm" for key, size in measured.items())
    weight = "; the weight of that thickness is added to its pressure" if "thickness" in measured else ""
    return table | measured, [f"the raft has the {sizes} of its body{weight}"] if measured else []
