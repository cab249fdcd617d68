"""Which colour an element has, overall or by one check. Only one that passed every check gets a passing colour."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..checks.results import UNBOUNDED, ElementResult
from ..formats.colours import FAILING, INCOMPLETE, Colour, colour_of
from ..model.solid import Array

FAILS_ANOTHER: Colour = (0.40, 0.10, 0.20)
NOT_APPLICABLE: Colour = (0.90, 0.90, 0.90)
# The checks whose utilisation at every station follows from a result's diagrams.
ALONG_THE_LENGTH = ("bending", "interface")
_AGREEMENT = 0.01
_FAILURE = 1 + 1e-9


def colour_by(status: str, outcome: Mapping[str, Any], check: str = "") -> Colour:
    """`check` is an id; without one it is the overall colour."""
    if not check or status not in ("ok", "fail"):
        return colour_of(status, outcome.get("utilisation"))
    _, utilisation = outcome.get("checks", {}).get(check, ("", None))
    if status == "fail":
        return FAILING if (utilisation or 0) > _FAILURE else FAILS_ANOTHER
    return NOT_APPLICABLE if utilisation is None else colour_of(status, utilisation)


def bands(result: ElementResult, check: str) -> list[Colour]:
    """A colour for each stretch between two stations, from the worse of its ends; none if that is not known."""
    along = utilisation_along(result, check)
    if along is None:
        return []
    worse = np.maximum(along[:-1], along[1:]).tolist()
    rest = {"ok": None, "incomplete": INCOMPLETE, "fail": FAILS_ANOTHER if max(worse) <= _FAILURE else INCOMPLETE}
    return [FAILING if value > _FAILURE else rest[result.status] or colour_of("ok", value) for value in worse]


def utilisation_along(result: ElementResult, check: str) -> Array | None:
    """At each station. It is withheld unless it gives the check's own utilisation at the check's own place."""
    made = next((one for one in result.checks if one.id == check), None)
    if made is None or result.x is None or check not in ALONG_THE_LENGTH:
        return None
    pairs = _bending(result) if check == "bending" else _interface(result)
    if not pairs:
        return None
    demand, capacity = np.moveaxis(np.array(pairs), 1, 0)
    with np.errstate(all="ignore"):
        ratio = np.where(capacity > 0, demand / capacity, np.where(demand > capacity, UNBOUNDED, 0)).max(axis=0)
    if not np.isfinite(ratio).all() or abs(np.interp(made.x, result.x, ratio) - made.utilisation) > _AGREEMENT:
        return None
    # A check leaves out places that it does not apply to, such as where a strand is not anchored yet.
    along = np.clip(ratio, 0, made.utilisation)
    along[np.abs(result.x - made.x).argmin()] = made.utilisation
    return along


def _bending(result: ElementResult) -> list[tuple[Array, Array]]:
    in_service = [label.rpartition(", ")[0] for label in result.stages if label.endswith(", frequent")]
    pairs = []
    for stage in (result.stages[f"{name}, ultimate"] for name in in_service):
        pairs.append((stage["moment_max"].values, stage["moment_resistance_sagging"].values))
        pairs.append((-stage["moment_min"].values, -stage["moment_resistance_hogging"].values))
    # Round-off leaves a moment at a free end, where there is no resistance either.
    return [(np.where(np.abs(demand) < 1, 0, demand), capacity) for demand, capacity in pairs]


def _interface(result: ElementResult) -> list[tuple[Array, Array]]:
    assert result.member is not None
    assert result.member.topping is not None
    resistance = result.diagrams[f"interface_{result.member.topping.interface_method.lower()}"]
    return [(result.diagrams["interface_stress"].values, resistance.values)]
