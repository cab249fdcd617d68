"""Which colour an element has, overall or by one check. Only one that passed every check gets a passing colour."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..checks.results import ElementResult
from ..formats.colours import FAILING, INCOMPLETE, Colour, colour_of
from ..model.solid import Array

FAILS_ANOTHER: Colour = (0.40, 0.10, 0.20)
NOT_APPLICABLE: Colour = (0.90, 0.90, 0.90)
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
    """At each station: of one check, or without an id the highest of all."""
    if check or not result.along:
        return result.along.get(check)
    return np.max(list(result.along.values()), axis=0)
