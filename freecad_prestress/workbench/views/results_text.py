"""A member's stored results as rich text for the results panel."""

from html import escape

from ...checks.results import UNBOUNDED
from ...formats.colours import FAILING, Colour, legend
from ...formats.figures import figure, place
from ...formats.tables import Table
from .. import state
from ..tree import Object, children


def css(colour: Colour) -> str:
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in colour)


def legend_text() -> str:
    swatches = (
        f'<span style="color:{css(colour)}">■</span>&nbsp;{text.replace(" ", "&nbsp;")}' for text, colour in legend()
    )
    return " &nbsp; ".join(swatches)


def member_text(member: Object) -> str:
    status, results = state.status_of(member), state.results_of(member)
    parts = [f"<h3>{escape(member.Label)}: {status}</h3>"]
    if not results:
        advice = state.STALE_MESSAGE if status == state.STALE else "It has not been checked; run Check."
        problems = [obj.Problem for obj in (member, *children(member)) if obj.Problem]
        return "".join([*parts, bullets([advice, *problems])])
    parts.append(bullets(results["messages"]))
    parts += [_check_text(check) for check in sorted(results["checks"], key=lambda check: -check["utilisation"])]
    if results["assumptions"]:
        parts += ["<h4>Assumptions</h4>", bullets(results["assumptions"])]
    return "".join(parts)


def bullets(lines: list[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>" if lines else ""


def _check_text(check: Table) -> str:
    utilisation = check["utilisation"]
    shown = f"{UNBOUNDED:.0f}+" if utilisation >= UNBOUNDED else f"{utilisation:.3f}"
    if utilisation > 1 + 1e-9:
        # A failure must not be rounded down to 1.000.
        shown = f'<span style="color:{css(FAILING)}">{"1.001" if shown == "1.000" else shown}, fails</span>'
    demand, capacity = (f"{figure(check[key])} {check['unit']}".strip() for key in ("demand", "capacity"))
    where = f"{check['clause']}; {check['stage']}; x = {place(check['x'])} mm; {demand} against {capacity}"
    formula = escape(check["formula"]).replace("\n", "<br>")
    return f"<p><b>{escape(check['title'])}: {shown}</b><br>{escape(where)}<br><i>{formula}</i></p>"
