"""An element's stored results as rich text for the results panel."""

from html import escape

from ...checks.results import UNBOUNDED
from ...formats.colours import FAILING, Colour
from ...formats.figures import figure, place
from ...formats.tables import Table
from .. import state
from ..translation import tr
from ..tree import Object, children

_FAILURE = 1 + 1e-9


def css(colour: Colour) -> str:
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in colour)


def utilisation_text(utilisation: float) -> str:
    """A failure must not be rounded down to 1.000."""
    if utilisation >= UNBOUNDED:
        return f"{UNBOUNDED:.0f}+"
    return f"{max(utilisation, 1.001) if utilisation > _FAILURE else utilisation:.3f}"


def member_text(member: Object) -> str:
    status, results = state.status_of(member), state.results_of(member)
    parts = [f"<h3>{escape(member.Label)}: {status}</h3>"]
    if not results:
        advice = state.STALE_MESSAGE if status == state.STALE else tr("It has not been checked; run Check.")
        problems = [obj.Problem for obj in (member, *children(member)) if obj.Problem]
        return "".join([*parts, bullets([advice, *problems])])
    parts.append(bullets(results["messages"]))
    checks = sorted(results["checks"], key=lambda check: -check["utilisation"])
    parts += [_check_text(check, results["kind"] == "member") for check in checks]
    if results["assumptions"]:
        parts += [f"<h4>{tr('Assumptions')}</h4>", bullets(results["assumptions"])]
    return "".join(parts)


def bullets(lines: list[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>" if lines else ""


def _check_text(check: Table, placed: bool) -> str:
    """Its title is a link to its id."""
    shown = utilisation_text(check["utilisation"])
    if check["utilisation"] > _FAILURE:
        shown = f'<span style="color:{css(FAILING)}">{shown}, {tr("fails")}</span>'
    demand, capacity = (f"{figure(check[key])} {check['unit']}".strip() for key in ("demand", "capacity"))
    at = f"x = {place(check['x'])} mm; " if placed else ""
    where = f"{check['clause']}; {check['stage']}; {at}{demand} against {capacity}"
    title = f'<a href="{escape(check["id"])}">{escape(check["title"])}</a>'
    formula = escape(check["formula"]).replace("\n", "<br>")
    return f"<p><b>{title}: {shown}</b><br>{escape(where)}<br><i>{formula}</i></p>"
