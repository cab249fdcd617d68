"""Which rules of a design file apply to which elements."""

import ifcopenshell.util.selector

from ...model import InputError
from ...model.errors import within
from ..tables import Table
from ..toml_file import Rule
from .entities import Entity, File


def apply_rules(file: File, rules: tuple[Rule, ...]) -> tuple[dict[Entity, list[Table]], list[str]]:
    """Each selected element with its rules' tables in order, and a warning for each rule that selects nothing."""
    tables: dict[Entity, list[Table]] = {}
    warnings = []
    for number, rule in enumerate(rules, 1):
        with within(f"apply {number}", "select"):
            elements = _selected(file, rule.select)
        if not elements:
            warnings.append(f"apply {number}: '{rule.select}' selects nothing; `prestress inspect` lists the elements")
        for element in elements:
            tables.setdefault(element, []).append(rule.table)
    return tables, warnings


def _selected(file: File, selector: str) -> set[Entity]:
    try:
        found = ifcopenshell.util.selector.filter_elements(file, selector)
    except Exception as error:  # Those of the parser, of regular expressions and of each facet share no base.
        column = getattr(error, "column", -1)
        place = f" at character {column}" if column > 0 else ""
        raise InputError(
            f"'{selector}' is not a valid selector{place}; write it like 'IfcBeam, Name=TT33', "
            "with double quotes round a value that has spaces or signs"
        ) from None
    # A name or a material also matches types, openings, and the assembly round a part.
    elements = {one for one in found if one.is_a("IfcElement") and not one.is_a("IfcFeatureElement")}
    return {one for one in elements if one.Representation or elements.isdisjoint(_parts(one))}


def _parts(element: Entity) -> list[Entity]:
    return [part for relation in element.IsDecomposedBy for part in relation.RelatedObjects]
