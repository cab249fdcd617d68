"""A `[[floor]]` table, which is read as the members that fill it."""

from ..design.floor import fill
from ..model import Floor, InputError, Member
from ..model.errors import within
from .tables import as_table, from_table

_FROM_THE_FLOOR = ("name", "length", "supports", "placement", "global_id", "floor", "supported_edges", "opening")


def floor_members(value: object) -> tuple[Member, ...]:
    table = as_table(value)
    if "unit" not in table:
        raise InputError(
            "it is missing; add a [floor.unit] table with a member's section, concrete and tendons", "unit"
        )
    keys = table.pop("unit")
    floor = from_table(Floor, table)
    with within("unit"):
        for key in _FROM_THE_FLOOR:
            if key in as_table(keys):
                raise InputError("the floor supplies it; remove it", key)
        along = [x for x, _ in floor.outline]
        unit = from_table(Member, keys, name=floor.name, length=max(along) - min(along))
    return fill(floor, unit)
