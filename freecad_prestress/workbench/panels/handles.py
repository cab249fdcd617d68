"""A tendon's path as points that can be moved, added and removed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...design.profile import ProfilePoint, path_through, points_of, settled
from ...model import InputError, Segment

NEAREST = 50.0  # mm that a dragged point keeps from the next


@dataclass(frozen=True)
class Handles:
    """`curve` is "parabola", through high, low and inflection points, or a "line" or "spline" through them all."""

    curve: str
    points: tuple[ProfilePoint, ...]

    @classmethod
    def of(cls, path: Sequence[Segment]) -> "Handles":
        """Raises InputError for a path that they would not give back."""
        corners = path[0].xyz
        if (
            len(path) == 1
            and path[0].kind in ("line", "spline")
            and len(corners) > 2
            and not any(p[1] for p in corners)
        ):
            return cls(path[0].kind, _named([(x, z) for x, _, z in corners]))
        return cls("parabola", points_of(path))

    @classmethod
    def near(cls, path: Sequence[Segment]) -> "Handles":
        return cls("parabola", points_of(path, exact=False))

    def path(self) -> tuple[Segment, ...]:
        if self.curve == "parabola":
            return path_through(self.points)
        return (Segment(**{self.curve if len(self.points) > 2 else "line": tuple((p.x, p.z) for p in self.points)}),)

    def _with(self, points: Sequence[ProfilePoint]) -> "Handles":
        if self.curve == "parabola":
            return replace(self, points=settled(points))
        changed = replace(self, points=_named([(point.x, point.z) for point in points]))
        changed.path()
        return changed

    def moved(self, index: int, x: float, z: float) -> "Handles":
        """The inflection points beside it keep their share of the way. Their heights follow from the others."""
        points, old = list(self.points), self.points[index]
        points[index] = replace(old, x=x, z=z)
        for side in (-1, 1):
            if 0 < index + side < len(points) - 1 and (turn := points[index + side]).kind == "inflection":
                far = points[index + 2 * side].x
                points[index + side] = replace(turn, x=round(far + (turn.x - far) * (x - far) / (old.x - far), 3))
        return self._with(points)

    def reach(self, index: int) -> tuple[float, float]:
        """The stretch of x within which it can be dragged. An end stays where it is."""
        own = self.points[index]
        if index in (0, len(self.points) - 1):
            return own.x, own.x
        fixed = [p.x for p in self.points if own.kind == "inflection" or p.kind != "inflection"]
        left, right = max(x for x in fixed if x < own.x), min(x for x in fixed if x > own.x)
        return min(left + NEAREST, own.x), max(right - NEAREST, own.x)

    def added(self, x: float, z: float) -> "Handles":
        """Between the two high, low or end points around it, whose inflection point gives way."""
        mains = [point for point in self.points if point.kind != "inflection"]
        left = max((point for point in mains if point.x < x), key=lambda point: point.x, default=None)
        right = min((point for point in mains if point.x > x), key=lambda point: point.x, default=None)
        if left is None or right is None:
            raise InputError("a new point must lie between the ends; move the end first", "path")
        kind: Any = "low" if z < left.z + (right.z - left.z) * (x - left.x) / (right.x - left.x) else "high"
        kept = [point for point in self.points if point.kind != "inflection" or not left.x < point.x < right.x]
        return self._with(sorted([*kept, ProfilePoint(kind, x, z)], key=lambda point: point.x))

    def removed(self, index: int) -> "Handles":
        if index in (0, len(self.points) - 1):
            raise InputError("an end cannot be removed; move it", "path")
        gone = {index, *(n for n in (index - 1, index + 1) if self.points[n].kind == "inflection")}
        return self._with([point for number, point in enumerate(self.points) if number not in gone])


def _named(places: Sequence[tuple[float, float]]) -> tuple[ProfilePoint, ...]:
    def kind(n: int) -> Any:
        if n in (0, len(places) - 1):
            return "anchor"
        return "low" if 2 * places[n][1] < places[n - 1][1] + places[n + 1][1] else "high"

    return tuple(ProfilePoint(kind(n), x, z) for n, (x, z) in enumerate(places))
