"""The loads that other members put on this one: reactions, trimmers, and the forces in a floor's joints."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...checks.results import Series
from ...model import Load, Member
from ...model.solid import Array
from ...model.units import AREA_LOAD, FORCE, LINE_LOAD, MOMENT
from ..figures import bare, figure, place, with_unit
from .charts import LINES_PER_CHART, along_member, chart
from .markup import Markup, table, tag


def derived_loads(member: Member) -> Iterator[Markup]:
    loads = [load for load in member.loads if load.origin]
    yield tag("p.hint", "Characteristic and positive downwards. Loads of one case are on or off together.")
    head = ("Load", "Action", "Case", "x, mm", "y, mm", "Age, days", "Size")
    yield table(head, (_row(member, load) for load in loads), range(3, 7), "derived")
    groups: dict[str, list[Load]] = {}
    for load in (load for load in loads if load.line):
        title = f"Force in the joint at y = {place(load.y or 0)} mm" if load.joint else "From the members on it"
        groups.setdefault(title, []).append(load)
    yield tag("div.charts", (_charts(title, member, group) for title, group in groups.items()))


def _row(member: Member, load: Load) -> tuple[str, ...]:
    where = " to ".join(map(place, member.extent(load))) if load.at is None else place(load.at)
    return (
        "Joint" if load.joint else load.name,
        f"{load.action} {load.category or ''}".strip(),
        load.case,
        where,
        "–" if load.y is None else place(load.y),
        figure(load.age or member.service_age),
        _size(load),
    )


def _size(load: Load) -> str:
    if load.concentrated:
        return with_unit(load.torque or 0, MOMENT) if load.point is None else with_unit(load.point, FORCE)
    values, dimension = (load.line, LINE_LOAD) if load.line else (load.area, AREA_LOAD)
    ends = dict.fromkeys(bare(value, dimension) for value in (min(values), max(values)))
    return f"{' to '.join(ends)} {dimension.unit}"


def _charts(title: str, member: Member, loads: Sequence[Load]) -> Iterator[Markup]:
    """A line for each case."""
    knots = [np.linspace(*member.extent(load), max(len(load.line), 2)) for load in loads]
    # A value on each side of every knot shows the jumps. Ends that round-off has parted are one.
    places = np.unique(np.concatenate(knots).round())
    x = np.unique(np.clip(np.concatenate([[0, member.length], places - 0.6, places + 0.6]), 0.6, member.length - 0.6))
    x = np.unique(np.concatenate(knots)) if loads[0].joint else x
    cases: dict[str, Array] = {}
    for load, along in zip(loads, knots, strict=True):
        values = np.interp(x, along, np.broadcast_to(load.line, along.shape), left=0, right=0)
        cases[load.case] = cases.get(load.case, 0.0) + values
    series = [Series(case, LINE_LOAD, values) for case, values in cases.items()]
    for first in range(0, len(series), LINES_PER_CHART):
        yield chart(title, along_member(x, member.length), series[first : first + LINES_PER_CHART], downwards=True)
