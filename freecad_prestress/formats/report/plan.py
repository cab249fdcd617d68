"""A member with openings from above, with what they leave of its strands."""

import numpy as np

from ...geometry.curve import Curve
from ...geometry.cut_strands import bonded_stretches
from ...geometry.openings import member_body
from ...geometry.section import Section
from ...model import Member
from ...model.solid import Array
from ..figures import place
from .elevation import LEFT, SPAN, WIDTH
from .markup import Markup, label, path, svg, tag

TOP, GREATEST_WIDTH = 6, 160


def plan(member: Member, section: Section) -> Markup:
    low, _, high, _ = section.bounds
    scale = SPAN / member.length
    across = min(scale, GREATEST_WIDTH / section.width)

    def on_page(x: Array, y: Array) -> Array:
        return np.column_stack([LEFT + scale * x, TOP + across * (high - np.clip(y, low, high))])

    def box(kind: str, start: float, end: float, y_from: float, y_to: float) -> Markup:
        return path(kind, on_page(np.array([start, end, end, start]), np.repeat([y_from, y_to], 2)), closed=True)

    body, strands = member_body(member), []
    for tendon in member.laid_tendons:
        curve = Curve(tendon.path)
        for start, end in bonded_stretches(tendon, curve, body):
            strands.append(on_page(*curve.at(np.linspace(start, end, 41)).points[:, :2].T))
    foot = TOP + across * section.width
    edges = sorted({0.0, member.length, *(x for opening in member.openings for x in member.extent(opening))})
    drawing = svg(
        WIDTH,
        foot + 16,
        "Plan",
        box("concrete", 0, member.length, low, high),
        (box("opening", *member.extent(one), one.y_from, one.y_to) for one in member.openings),
        path("tendon", *strands),
        (label(place(x), LEFT + scale * x, foot + 12) for x in edges),
    )
    hint = " x in mm, y upwards; openings white; strands are drawn only where they count, not where cut or sleeved"
    return tag("figure", tag("figcaption", "Plan", tag("span.hint", hint)), drawing)
