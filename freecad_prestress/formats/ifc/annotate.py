"""Results, design data and colours, written into a copy of someone's model."""

from pathlib import Path

from ...checks.results import ElementResult, Results
from ...model import InputError
from ..colours import STALE, colour_of
from . import design_set, results_set
from .entities import Entity, File, derived_id, find
from .paint import paint, painted, unpaint
from .properties import carriers
from .step_file import StepFile
from .units import Units


def write_results(source: Path, results: Results, path: Path) -> None:
    with StepFile(source).saved_as(path) as file:
        units = Units(file)
        reported = carriers(file, results_set.NAME)
        left_over = painted(file) | reported
        for element, result in _matched(file, results, source):
            if result.member is None:
                design_set.write_placeholder(file, element)
            else:
                stored = design_set.read(element)
                design_set.write(
                    file, element, result.member, results.settings, own_axes=stored.own_axes, drawn=stored.drawn
                )
            left_over -= show_result(file, element, result, units)
        for element in sorted(left_over, key=lambda one: one.id()):
            paint(file, element, STALE)
            if element in reported:
                results_set.write_stale(file, element)


def write_original_colours(source: Path, path: Path) -> None:
    with StepFile(source).saved_as(path) as file:
        for element in painted(file):
            unpaint(file, element)


def show_result(file: File, element: Entity, result: ElementResult, units: Units) -> set[Entity]:
    """Write the results and colour the element, with the topping that an export laid on it. Returns those coloured."""
    results_set.write(file, element, result, units)
    parts = [part for part in (element, find(file, topping_id(element))) if part is not None]
    for part in parts:
        paint(file, part, colour_of(result.status, result.utilisation))
    return set(parts)


def topping_id(element: Entity) -> str:
    return derived_id(element.GlobalId, "topping")


def _matched(file: File, results: Results, source: Path) -> list[tuple[Entity, ElementResult]]:
    by_id: dict[str, list[Entity]] = {}
    for element in file.by_type("IfcElement"):
        by_id.setdefault(element.GlobalId, []).append(element)
    pairs = []
    for result in results.elements:
        if not result.global_id and result.member is None:
            continue
        elements = by_id.get(result.global_id, [])
        if not elements or (len(elements) > 1 and result.member is not None):
            raise InputError(
                f"{len(elements) or 'no'} elements have the GlobalId '{result.global_id}' of {result.name}; "
                "write results back into the model that they were read from",
                str(source),
            )
        pairs += [(element, result) for element in elements]
    return pairs
