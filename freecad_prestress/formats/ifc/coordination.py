"""What a coordinator asks of a model: its stored results, where its elements are, and whether it meets the IDS."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import ifcopenshell
import numpy as np

from ...model import InputError
from ...model.solid import Array
from ..verdicts import Verdict
from . import results_set
from .entities import Entity, find
from .model import Model
from .naming import NAMES_LISTED, label, name_of
from .opening import opened
from .placements import world_matrix
from .properties import carriers, read_set

_CHECK = "Utilisation_"


def stored_results(path: Path) -> list[Verdict]:
    _, model = opened(path)
    return [_verdict(model, one) for one in sorted(carriers(model.file, results_set.NAME), key=lambda one: one.id())]


def _verdict(model: Model, element: Entity) -> Verdict:
    values = read_set(element, results_set.NAME) or {}
    name, global_id = name_of(element), element.GlobalId or ""
    if values.get("Status") not in ("ok", "fail", "incomplete") or results_set.is_stale(model, element):
        return Verdict(name=name, global_id=global_id, status="stale")
    numbers = {str(key): value for key, value in values.items() if isinstance(value, int | float)}
    return Verdict(
        name=name,
        global_id=global_id,
        status=values["Status"],
        utilisation=numbers.get("Utilisation"),
        governing=str(values.get("GoverningCheck") or ""),
        checks=Verdict.worst((key[len(_CHECK) :], value) for key, value in numbers.items() if key.startswith(_CHECK)),
    )


def bounding_boxes(path: Path, global_ids: Iterable[str]) -> dict[str, Array]:
    _, model = opened(path)
    boxes = {global_id: _box(model, find(model.file, global_id)) for global_id in global_ids}
    model.tessellator.forget()
    return boxes


def _box(model: Model, element: Entity | None) -> Array:
    """Failing a body, its placement; and failing that, the origin. Its result already says what is wrong."""
    points = np.zeros((1, 3))
    with suppress(Exception):
        points = world_matrix(element, model.units.scale)[None, :3, 3]
    with suppress(Exception):
        points = model.solid(element).in_world().vertices
    return np.array([points.min(axis=0), points.max(axis=0)])


def audit(path: Path, requirements: Path) -> list[tuple[bool, str]]:
    try:
        import ifctester.ids
    except ImportError:
        raise InputError("testing a model against the IDS needs ifctester; install that with pip") from None
    if ifcopenshell.version.startswith("0.8") and not ifctester.__version__.startswith("0.8"):
        raise InputError(f"ifctester {ifctester.__version__} does not run on IfcOpenShell 0.8; install ifctester 0.8")
    _, model = opened(path)
    document = ifctester.ids.open(str(requirements))
    document.validate(model.file)
    lines = []
    for one in document.specifications:
        failed = sorted(one.failed_entities, key=lambda element: element.id())
        names = ", ".join(map(label, failed[:NAMES_LISTED])) + (" and others" if len(failed) > NAMES_LISTED else "")
        count = len(one.applicable_entities)
        detail = f"not met by {len(failed)} of {count}: {names}" if failed else f"applies to {count}"
        lines.append((bool(one.status), f"{one.name}: {detail}"))
    return lines
