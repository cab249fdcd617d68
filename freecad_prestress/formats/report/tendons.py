"""Tendon forces, and the loads that they put on the concrete."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...checks.results import Series, TendonResult
from ...model.units import FORCE, LENGTH
from ..figures import NOISE, bare, figure, place
from .charts import along_member, charts
from .markup import Markup, table, tag


def tendon_parts(tendons: Sequence[TendonResult], length: float) -> Iterator[Markup]:
    rows = [(one.name, *map(_length, (one.elongation, one.draw_in_length, one.transmission_length))) for one in tendons]
    yield table(("Tendon", "Elongation, mm", "Reach of draw-in, mm", "Transmission length, mm"), rows, (1, 2, 3))
    # Strands in a row have the same forces, and share their charts.
    alike: dict[Markup, list[str]] = {}
    for tendon in tendons:
        alike.setdefault(_charts(tendon, length), []).append(tendon.name)
    for drawn, names in alike.items():
        yield tag("div.together", tag("h4", ", ".join(names) + (", each" if len(names) > 1 else "")), drawn)
    loads = [
        (tendon.name, load.kind, *map(place, load.point), *(bare(part, FORCE) for part in load.force))
        for tendon in tendons
        for load in tendon.point_loads
    ]
    if loads:
        yield tag("h4", "Concentrated forces on the concrete", tag("span.hint", " in the member's axes, z upwards"))
        yield table(("Tendon", "At", "x, mm", "y, mm", "z, mm", "Fx, kN", "Fy, kN", "Fz, kN"), loads, range(2, 8))


def _length(value: float | None) -> str:
    return "–" if value is None else figure(value)


def _charts(tendon: TendonResult, length: float) -> Markup:
    series = dict(tendon.forces)
    series |= {key: one for key, one in tendon.line_loads.items() if not np.all(np.abs(one.values) < NOISE)}
    if np.ptp(tendon.points[:, 1]) > 0.5:
        series["plan"] = Series("Path in plan, y", LENGTH, tendon.points[:, 1])
    return tag("div.charts", charts(along_member(tendon.x, length), series))
