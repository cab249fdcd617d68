"""Loads and supports."""

from dataclasses import dataclass

from .errors import InputError
from .fields import Record, choice, position, quantities, quantity, text
from .units import AREA_LOAD, FORCE, LENGTH, LINE_LOAD, MOMENT, ROTATIONAL_SPRING, SPRING, TIME

OLDEST = 200 * 365


@dataclass(frozen=True, kw_only=True)
class Load(Record):
    name: str = text("Name")
    action: str = choice(("permanent", "imposed", "snow", "wind"), "Kind of action")
    category: str | None = choice("ABCDEFGH", "Category of an imposed load, EN 1991-1-1", None)
    line: tuple[float, ...] = quantities(LINE_LOAD, "Line load, or [at its start, at its end]", -1e4, 1e4)
    area: tuple[float, ...] = quantities(
        AREA_LOAD, "Area load on the loaded width, or [at its start, at its end]", -1e3, 1e3
    )
    point: float | None = quantity(FORCE, "Point load", -1e5, 1e5, None)
    torque: float | None = quantity(MOMENT, "Point torque, right-handed about x", -1e5, 1e5, None)
    at: float | None = position("x of a point load or torque", None)
    start: float | None = position("x where a line or area load starts; if not stated, the left end", None, key="from")
    end: float | None = position("x where it ends; if not stated, the right end", None, key="to")
    y: float | None = position("Sideways position, which twists the member; if not stated, the shear centre", None)
    age: float | None = quantity(
        TIME, "Age of the member when it is applied; if not stated, service_age", 0.1, OLDEST, None
    )

    @property
    def concentrated(self) -> bool:
        return self.point is not None or self.torque is not None

    def validate(self) -> None:
        given = [bool(self.line), bool(self.area), self.point is not None, self.torque is not None]
        if sum(given) != 1:
            raise InputError("give exactly one of line, area, point and torque")
        if len(self.line) > 2 or len(self.area) > 2:
            raise InputError("give one value, or [at its start, at its end]", "line" if self.line else "area")
        if self.concentrated and self.at is None:
            raise InputError("it is missing; give the x of the load", "at")
        if self.concentrated and (self.start is not None or self.end is not None):
            raise InputError("a point load or torque has no extent; use at", "from" if self.start is not None else "to")
        if not self.concentrated and self.at is not None:
            raise InputError("a line or area load has an extent; use from and to", "at")
        if self.action == "imposed" and self.category is None:
            raise InputError("an imposed load needs one for its ψ factors; give A to H", "category")
        if self.action != "imposed" and self.category is not None:
            raise InputError(f"a {self.action} load has none; remove it, or make the action imposed", "category")


@dataclass(frozen=True, kw_only=True)
class Support(Record):
    shorthand = "at"

    at: float = position("x of the support")
    kind: str = choice(("pinned", "fixed", "spring"), "Holds deflection; holds rotation too; or yields", "pinned")
    stiffness: float | None = quantity(SPRING, "Vertical stiffness of a spring", 1, 1e12, None)
    rotational_stiffness: float | None = quantity(
        ROTATIONAL_SPRING, "Restraint of a support that is not fixed", 1, 1e12, None
    )
    settlement: float = quantity(LENGTH, "Settlement, applied at service_age", -1000, 1000, 0)
    on: str = text("Name of the member or raft that it rests on, and that its reaction then loads")

    @property
    def holds_rotation(self) -> bool:
        return self.kind == "fixed" or self.rotational_stiffness is not None

    def validate(self) -> None:
        if self.kind == "spring" and self.stiffness is None:
            raise InputError("a spring needs one; give it in kN/m", "stiffness")
        if self.kind != "spring" and self.stiffness is not None:
            raise InputError('only a spring has one; set kind = "spring" or remove it', "stiffness")
        if self.kind == "fixed" and self.rotational_stiffness is not None:
            raise InputError('a fixed support is rigid; set kind = "pinned" or remove it', "rotational_stiffness")
