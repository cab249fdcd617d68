"""Reading and writing IFC. IfcOpenShell is imported on first use, as FreeCAD's Addon Manager cannot install it."""

import importlib
from pathlib import Path

import numpy as np

from ...checks.results import Results
from ...model import InputError, Project
from ..toml_file import Design

__all__ = ["export_ifc", "read_ifc", "restore_colours", "write_back"]

OLDEST_IFCOPENSHELL = (0, 8)


def read_ifc(path: Path | str, design: Design | None = None, *, geometry_only: bool = False) -> Project:
    """The elements that a rule selects or that carry `Prestress_Design`.

    With `geometry_only`, every beam, slab and member that has a body instead, each as `Unresolved`.
    """
    _require_ifcopenshell()
    from . import reader

    return reader.read_geometry(Path(path)) if geometry_only else reader.read_members(Path(path), design or Design())


def export_ifc(results: Results, path: Path | str, schema: str = "IFC4") -> None:
    """A new model of the members, their tendons and their results, in IFC2X3, IFC4 or IFC4X3."""
    _require_ifcopenshell()
    from . import export

    export.export(results, Path(path), schema)


def write_back(source: Path | str, results: Results, path: Path | str) -> None:
    """A copy of `source` with the results, design data and colours of the elements that were read from it."""
    _require_ifcopenshell()
    from . import annotate

    annotate.write_results(Path(source), results, Path(path))


def restore_colours(source: Path | str, path: Path | str) -> None:
    """A copy of `source` in its author's own colours. The property sets stay."""
    _require_ifcopenshell()
    from . import annotate

    annotate.write_original_colours(Path(source), Path(path))


def _require_ifcopenshell() -> None:
    # Without the pin, pip may upgrade numpy under the scipy that FreeCAD came with.
    cure = (
        f'run: python -m pip install "ifcopenshell>=0.8" numpy=={np.__version__} '
        "(for FreeCAD, with the python in its bin folder, or the system's if it has none; then restart FreeCAD)"
    )
    try:
        version = importlib.import_module("ifcopenshell").version
    except ImportError as error:
        raise InputError(f"IFC needs IfcOpenShell, which cannot be imported ({error}); {cure}") from None
    release = tuple(int(part) for part in version.lstrip("v").split(".")[:2] if part.isdigit())
    # A build from source calls itself 0.0.0.
    if (0, 0) < release < OLDEST_IFCOPENSHELL:
        raise InputError(f"IfcOpenShell {version} is too old; {cure}")
