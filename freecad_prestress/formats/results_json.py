"""Results as plain data in the public units: the `--json` file, and what a FreeCAD document stores."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from .. import __version__
from ..checks.results import Check, ElementResult, Reaction, Results, Series, TendonResult
from ..model.units import FORCE, LENGTH, TIME, Dimension
from .tables import Table

FORMAT = 1


def results_table(runs: Iterable[Results], *, geometry_only: bool = False) -> Table:
    runs = list(runs)
    table = geometry_table if geometry_only else element_table
    return {
        "format": FORMAT,
        "version": __version__,
        "warnings": [warning for run in runs for warning in run.warnings],
        "elements": [table(element) | {"source": run.source} for run in runs for element in run.elements],
    }


def to_json(table: Table) -> str:
    return json.dumps(table, ensure_ascii=False, allow_nan=False) + "\n"


def geometry_table(element: ElementResult) -> Table:
    section = element.section
    return {
        "name": element.name,
        "global_id": element.global_id or None,
        "kind": element.kind,
        "length": element.length,
        "section": section and {key.name: getattr(section, key.name) for key in fields(section) if key.name != "shape"},
        "messages": list(element.messages),
    }


def element_table(element: ElementResult) -> Table:
    return geometry_table(element) | {
        "status": element.status,
        "utilisation": element.utilisation,
        "governing": element.governing and element.governing.id,
        "assumptions": list(element.assumptions),
        "checks": [_check(check) for check in element.checks],
        "values": _series(element.values),
        "x": [] if element.x is None else _bare(element.x, LENGTH),
        "diagrams": _series(element.diagrams),
        "tendons": [_tendon(tendon) for tendon in element.tendons],
        "reactions": [_reaction(reaction) for reaction in element.reactions],
        "history": {"age": [] if element.ages is None else _bare(element.ages, TIME), **_series(element.history)},
    }


def _bare(values: Any, dimension: Dimension) -> Any:
    """JSON has neither NaN nor infinity: such a value becomes null."""
    bare: Any = np.round(np.asarray(values) / dimension.to_internal(1), 9) + 0.0
    finite = np.isfinite(bare)
    return (bare if finite.all() else np.where(finite, bare, np.array(None))).tolist()


def _series(series: Mapping[str, Series]) -> Table:
    return {key: _bare(item.values, item.dimension) for key, item in series.items()}


def _check(check: Check) -> Table:
    return {
        "id": check.id,
        "title": check.title,
        "clause": check.clause,
        "stage": check.stage,
        "x": _bare(check.x, LENGTH),
        "demand": _bare(check.demand, check.dimension),
        "capacity": _bare(check.capacity, check.dimension),
        "unit": check.dimension.unit,
        "utilisation": check.utilisation,
        "formula": check.formula,
    }


def _reaction(reaction: Reaction) -> Table:
    return {
        "x": _bare(reaction.x, LENGTH),
        "on": reaction.on or None,
        "action": reaction.action,
        "category": reaction.category,
        "early": reaction.early,
        "force": _bare(reaction.force, FORCE),
    }


def _tendon(tendon: TendonResult) -> Table:
    return {
        "name": tendon.name,
        **{axis: _bare(tendon.points[:, column], LENGTH) for column, axis in enumerate("xyz")},
        **_series(tendon.forces),
        "elongation": tendon.elongation,
        "draw_in_length": tendon.draw_in_length,
        "transmission_length": tendon.transmission_length,
        **_series(tendon.line_loads),
        "point_loads": [
            {"kind": load.kind, "point": _bare(load.point, LENGTH), "force": _bare(load.force, FORCE)}
            for load in tendon.point_loads
        ],
    }
