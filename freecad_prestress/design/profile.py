"""A tendon's profile as its high, low and inflection points, joined by parabolas that share their tangents."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from ..geometry.curve import Curve
from ..model import InputError, Segment
from .preview import Preview, preview

__all__ = ["Preview", "ProfilePoint", "path_through", "points_of", "preview", "settled"]

Kind = Literal["anchor", "low", "high", "inflection"]
REVERSE = 0.2  # of the way from a high point to a low one, where an inflection point is put if none is given
CLOSEST = 1.0  # mm between points
LEVEL = 1e-6  # mm of rise, below which a stretch is straight
SAME_PATH = 0.5  # mm


@dataclass(frozen=True)
class ProfilePoint:
    """The tendon is level at a high or low point. At an anchor it is level only if an inflection point comes next."""

    kind: Kind
    x: float
    z: float


def settled(points: Sequence[ProfilePoint]) -> tuple[ProfilePoint, ...]:
    """The points as the path has them: with every inflection point, at the height that its x gives it.

    Two parabolas that are level at their far ends have a common tangent only on the chord between those ends.
    """
    _require_order(points)
    found = [points[0]]
    mains = [number for number, point in enumerate(points) if point.kind != "inflection"]
    for first, last in pairwise(mains):
        left, right = points[first], points[last]
        x = points[first + 1].x if last > first + 1 else None
        if x is None and "anchor" not in (left.kind, right.kind) and abs(left.z - right.z) > LEVEL:
            x = left.x + (right.x - left.x) * (REVERSE if left.z > right.z else 1 - REVERSE)
        if x is not None:
            found.append(ProfilePoint("inflection", x, left.z + (right.z - left.z) * (x - left.x) / (right.x - left.x)))
        found.append(right)
    return tuple(found)


def _require_order(points: Sequence[ProfilePoint]) -> None:
    if len(points) < 2 or "inflection" in (points[0].kind, points[-1].kind):
        raise InputError("a profile starts and ends with an anchor, a high point or a low point; add them", "path")
    if not all(math.isfinite(point.x) and math.isfinite(point.z) for point in points):
        raise InputError("a point has no number; give each its x and z", "path")
    if inner := [point for point in points[1:-1] if point.kind == "anchor"]:
        raise InputError(f"the anchor at x = {inner[0].x:g} mm is not at an end; make it a high or low point", "path")
    for left, right in pairwise(points):
        if right.x - left.x < CLOSEST:
            raise InputError(
                f"x = {right.x:g} follows {left.x:g} mm; keep the points apart, from left to right", "path"
            )
        if left.kind == right.kind == "inflection":
            raise InputError(f"two inflection points follow each other at x = {right.x:g} mm; remove one", "path")


def path_through(points: Sequence[ProfilePoint]) -> tuple[Segment, ...]:
    """A path in the plane y = 0, which a tendon's `y` shifts."""
    segments = []
    for left, right in pairwise(settled(points)):
        ends = ((left.x, left.z), (right.x, right.z))
        if left.kind == right.kind == "anchor" or abs(left.z - right.z) <= LEVEL:
            segments.append(Segment(line=ends))
            continue
        level_at_left = right.kind == "inflection" or (right.kind == "anchor" and left.kind != "inflection")
        vertex, other = (left, right) if level_at_left else (right, left)
        middle = ((left.x + right.x) / 2, vertex.z + (other.z - vertex.z) / 4)
        segments.append(Segment(parabola=(ends[0], middle, ends[1])))
    return tuple(segments)


def points_of(path: Sequence[Segment], *, exact: bool = True) -> tuple[ProfilePoint, ...]:
    """The reverse of `path_through`.

    A path that its points do not give back is an InputError. With `exact=False` they are returned all the same, as a
    start for redrawing it.
    """
    if not path:
        raise InputError("there is none; give the tendon a path", "path")
    curve = Curve(path)
    samples = curve.sampled()
    x, z, slope = samples.x, samples.points[:, 2], samples.tangents[:, 2] / samples.tangents[:, 0]
    way = np.sign(slope) * (np.abs(slope) > 1e-7)
    points = [ProfilePoint("anchor", curve.start, float(z[0]))]

    def add(kind: Kind, at: float) -> None:
        if points[-1].x + CLOSEST <= at <= curve.end - CLOSEST:
            points.append(ProfilePoint(kind, round(at, 6), round(float(curve.at(at).points[0, 2]), 6)))

    # Each run of samples that rises or falls throughout lies between two level points, or ends at an anchor.
    for run in np.split(np.arange(len(x)), np.flatnonzero(np.diff(way)) + 1):
        if not (rising := way[run[0]]):
            continue
        first, last = run[0], run[-1]
        if first > 0:
            add("low" if rising > 0 else "high", _level_between(x, slope, first - 1))
        if first > 0 and last < len(x) - 1:
            add("inflection", float(x[run[np.abs(slope[run]).argmax()]]))
        if last < len(x) - 1:
            add("high" if rising > 0 else "low", _level_between(x, slope, last))
    points.append(ProfilePoint("anchor", curve.end, float(z[-1])))
    # A level end with no inflection point beside it is the vertex of its parabola.
    for end, inner in ((0, 1), (-1, -2)):
        if not way[end] and points[inner].kind == "anchor" and abs(points[end].z - points[inner].z) > LEVEL:
            points[end] = replace(points[end], kind="low" if points[end].z < points[inner].z else "high")
    if exact:
        off = np.linalg.norm(Curve(path_through(points)).at(x).points - samples.points, axis=1)
        if off.max() > SAME_PATH:
            raise InputError(
                f"at x = {x[off.argmax()]:.0f} mm it lies {off.max():.0f} mm from the parabolas through its high and "
                "low points; edit its segments, or redraw it from those points",
                "path",
            )
    return settled(points)


def _level_between(x: np.ndarray, slope: np.ndarray, index: int) -> float:
    """Exact on a parabola, whose slope is linear."""
    return float(x[index] + (x[index + 1] - x[index]) * slope[index] / (slope[index] - slope[index + 1]))
