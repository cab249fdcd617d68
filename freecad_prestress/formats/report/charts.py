"""Line charts of whatever series a result holds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...checks.results import Series
from ...model.solid import Array
from ..figures import NOISE, figure
from .markup import Markup, label, path, svg, table, tag

WIDTH, HEIGHT = 340, 150
LEFT, RIGHT, TOP, BOTTOM = 42, 330, 6, 122
# The style sheet has this many kinds of line.
LINES_PER_CHART = 8
# As engineers draw them: moments on the side in tension, deflections as the member bends.
DRAWN_DOWNWARDS = ("moment", "bending", "deflection")


@dataclass(frozen=True)
class Axis:
    """The horizontal axis. `shares` places each value, and `ticks` each label, from 0 at the left to 1 at the right."""

    title: str
    shares: Array
    ticks: Sequence[tuple[float, str]]


def along_member(x: Array, length: float) -> Axis:
    marks = [metres for metres in round_ticks(0, length / 1000, 8) if metres * 1000 <= length * (1 + 1e-9)]
    return Axis("x, m", np.asarray(x) / length, [(metres * 1000 / length, f"{metres:g}") for metres in marks])


def over_time(ages: Array) -> Axis:
    logs = np.log10(np.maximum(ages, 0.1))
    first = math.floor(logs.min())
    last = max(math.ceil(logs.max()), first + 1)
    ticks = [((power - first) / (last - first), figure(10.0**power)) for power in range(first, last + 1)]
    return Axis("Age, days (logarithmic)", (logs - first) / (last - first), ticks)


def round_ticks(low: float, high: float, most: int) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, from `low` or below to `high` or above."""
    least = (high - low) / most
    step = next(size for factor in (1, 2, 5, 10) if (size := factor * 10 ** math.floor(math.log10(least))) >= least)
    return [number * step for number in range(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1)]


def charts(axis: Axis, series: Mapping[str, Series]) -> Iterator[Markup]:
    """One chart for the series of each dimension whose keys start with the same word."""
    groups: dict[tuple[str, object], list[Series]] = {}
    for key, one in series.items():
        groups.setdefault((key.partition("_")[0], one.dimension), []).append(one)
    for (word, _), group in groups.items():
        title = group[0].title if len(group) == 1 else word.capitalize()
        for first in range(0, len(group), LINES_PER_CHART):
            yield chart(title, axis, group[first : first + LINES_PER_CHART], downwards=word in DRAWN_DOWNWARDS)


def chart(title: str, axis: Axis, group: Sequence[Series], *, downwards: bool = False) -> Markup:
    """Series of one dimension, over a legend with the extremes of each."""
    dimension = group[0].dimension
    curves = [np.broadcast_to(one.values, axis.shares.shape) / dimension.to_internal(1) for one in group]
    ticks = _value_ticks(np.concatenate(curves))
    ends = (TOP, BOTTOM) if downwards else (BOTTOM, TOP)

    def height(values: Array | float) -> Array:
        return np.asarray(np.interp(values, (ticks[0], ticks[-1]), ends))

    across = [(LEFT + share * (RIGHT - LEFT), text) for share, text in axis.ticks]
    levels = [(float(height(tick)), figure(tick)) for tick in ticks]
    x = LEFT + axis.shares * (RIGHT - LEFT)
    caption = f"{title}, {dimension.unit}" if dimension.unit else title
    drawing = svg(
        WIDTH,
        HEIGHT,
        caption,
        path("grid", *(((at, TOP), (at, BOTTOM)) for at, _ in across), *(((LEFT, y), (RIGHT, y)) for y, _ in levels)),
        path("zero", *(((LEFT, y), (RIGHT, y)) for y, text in levels if text == "0")),
        (label(text, at, BOTTOM + 12) for at, text in across),
        (label(text, LEFT - 4, y + 3, "end") for y, text in levels),
        label(axis.title, (LEFT + RIGHT) / 2, HEIGHT - 3),
        (path(f"line.s{number}", *_strokes(x, height(curve), curve)) for number, curve in enumerate(curves)),
    )
    rows = [
        (svg(26, 8, "", path(f"line.s{number}", ((0, 4), (26, 4)))), one.title, *_extremes(curve))
        for number, (one, curve) in enumerate(zip(group, curves, strict=True))
    ]
    hint = tag("span.hint", " positive drawn downwards") if downwards else None
    return tag("figure", tag("figcaption", caption, hint), drawing, table(("", "", "min", "max"), rows, (2, 3), "key"))


def _value_ticks(values: Array) -> list[float]:
    """From zero, unless the values lie so close together that they would then show no shape."""
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 0.0)
    largest = max(abs(low), abs(high))
    if largest < 100 * NOISE:
        return [-1.0, 0.0, 1.0]
    if not 0.02 * largest < high - low < 0.3 * largest:
        low, high = min(low, 0.0), max(high, 0.0)
    return round_ticks(low, high, 6)


def _strokes(x: Array, y: Array, values: Array) -> list[list[list[float]]]:
    """The line is broken where there is no value."""
    known = np.flatnonzero(np.isfinite(values))
    return [
        np.column_stack([x[run], y[run]]).tolist() for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
    ]


def _extremes(values: Array) -> tuple[str, str]:
    known = values[~np.isnan(values)]
    return (figure(known.min()), figure(known.max())) if known.size else ("-", "-")
