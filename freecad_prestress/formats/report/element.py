"""One element's chapter. It knows no check, value or diagram by name, so a new one shows with no edit here."""

from collections.abc import Iterator

import numpy as np

from ...checks.results import Check, ElementResult, Reaction, SectionSummary, Series
from ...model.units import FORCE
from ..colours import colour_of
from ..figures import bare, element_utilisation, figure, place, utilisation, with_unit
from .charts import along_member, charts, over_time, plot_chart
from .elevation import elevation
from .inputs import member_inputs
from .markup import Content, Markup, bullets, row, table, tag
from .section_drawing import section_drawing
from .tendons import tendon_parts


def badge(status: str, used: float | None) -> Markup:
    """The word carries the meaning, as a print may be in black and white."""
    red, green, blue = (round(255 * part) for part in colour_of(status, used))
    return tag(f"span.status.{status}", tag("i", style=f"background:#{red:02x}{green:02x}{blue:02x}"), status)


def element_chapter(element: ElementResult, number: int, source: str) -> Markup:
    identity = (element.kind, element.global_id and f"GlobalId {element.global_id}", source)
    parts = (
        (tag("h3", f"{number}.{count} {title}"), content) for count, (title, content) in enumerate(_parts(element), 1)
    )
    return tag(
        "article",
        tag("h2", f"{number}. {element.name}"),
        tag("p.hint", " · ".join(part for part in identity if part)),
        _verdict(element),
        parts,
        id=f"element-{number}",
    )


def _verdict(element: ElementResult) -> Markup:
    governing = element.governing
    if governing is None:
        outcome = "No check was made."
    else:
        failing = sum(check.fails for check in element.checks)
        outcome = (
            f"Checks made: {len(element.checks)}, of which failing: {failing}. "
            f"Highest utilisation {element_utilisation(element)}: {governing.title} "
            f"({governing.stage}, x = {place(governing.x)} mm)."
        )
    return tag(
        f"div.verdict.{element.status}",
        tag("p", badge(element.status, element.utilisation), " ", outcome),
        (tag("h4", "Not checked"), bullets(element.gaps)) if element.gaps else None,
        (tag("h4", "Notes"), bullets(element.notes)) if element.notes else None,
    )


def _parts(element: ElementResult) -> Iterator[tuple[str, Content]]:
    member, length = element.member, element.length
    if element.section:
        yield "Geometry", _geometry(element, element.section)
    if member:
        yield "Inputs", (tag("p.hint", "* marks a value that is the program's default."), member_inputs(member))
    if element.assumptions:
        yield "Assumptions", bullets(element.assumptions)
    if element.values:
        yield "Main results", table((), map(_value, element.values.values()), (1,), "values")
    if element.reactions:
        head = ("x, mm", "Action", "Force downwards, kN", "Rests on")
        yield "Characteristic forces on the supports", table(head, map(_reaction, element.reactions), (0, 2))
    if element.diagrams and element.x is not None and length:
        yield "Along the member", tag("div.charts", charts(along_member(element.x, length), element.diagrams))
    if element.history and element.ages is not None:
        yield "Over time", tag("div.charts", charts(over_time(element.ages), element.history))
    if element.plots:
        yield "Other diagrams", tag("div.charts", map(plot_chart, element.plots.values()))
    if element.tendons and length:
        yield "Tendon forces and equivalent loads", tendon_parts(element.tendons, length)
    if element.checks:
        titles = row(("Check", "Stage", "x, mm", "Demand", "Capacity", "Utilisation", ""), range(2, 6), "th")
        yield "Checks", tag("table.checks", tag("thead", titles), map(_check, element.checks))


def _geometry(element: ElementResult, section: SectionSummary) -> Content:
    sizes = (
        ("Length", element.length, "mm"),
        ("Width", section.width, "mm"),
        ("Depth", section.depth, "mm"),
        ("Area", section.area, "mm²"),
        ("Centroid, z", section.centroid, "mm"),
        ("Second moment", section.inertia, "mm⁴"),
        ("Torsion constant", section.torsion_constant, "mm⁴"),
        ("Voids", section.voids, ""),
    )
    rows = [(name, figure(value), unit) for name, value, unit in sizes if value is not None]
    properties = tag("div", tag("h4", "Gross section, without topping"), table((), rows, (1,)))
    parts = [tag("div.section", section_drawing(element, section.shape), properties)]
    if element.member and element.x is not None and element.soffit is not None and element.top is not None:
        parts.append(elevation(element, element.member, element.x, element.soffit, element.top))
    return parts


def _value(series: Series) -> tuple[str, str, str]:
    numbers = ", ".join(bare(value, series.dimension) for value in np.ravel(series.values))
    return series.title, numbers, series.dimension.unit


def _reaction(reaction: Reaction) -> tuple[str, ...]:
    action = "weight and prestress" if reaction.early else f"{reaction.action} {reaction.category or ''}".strip()
    return place(reaction.x), action, bare(reaction.force, FORCE), reaction.on


def _check(check: Check) -> Markup:
    amounts = (with_unit(value, check.dimension) for value in (check.demand, check.capacity))
    outcome = "FAILS" if check.fails else "ok"
    cells = (tag("strong", check.title), check.stage, place(check.x), *amounts, utilisation(check), outcome)
    basis = tag("td", tag("div.hint", f"{check.clause} · {check.id}"), tag("div.formula", check.formula), colspan="7")
    return tag("tbody.fail" if check.fails else "tbody", row(cells, range(2, 6)), tag("tr", basis))
