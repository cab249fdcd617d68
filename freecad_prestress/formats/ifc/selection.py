"""Which rules of a design file apply to which elements."""

import re
import unicodedata

import ifcopenshell.util.selector

from ...model import InputError
from ...model.errors import within
from ..rule_keys import MARK
from ..tables import Table
from ..toml_file import Rule
from .entities import Entity, File
from .model import DESIGN_SET
from .properties import read_set
from .representations import parts_of

_MARK_PROPERTIES = ("mark", "piecemark", "partmark", "assemblymark", "castunitmark", "castunitpos", "reference")


def apply_rules(file: File, rules: tuple[Rule, ...]) -> tuple[dict[Entity, list[Table]], list[str]]:
    """Each selected element with its rules' tables in order, and a warning for each rule that selects nothing."""
    tables: dict[Entity, list[Table]] = {}
    warnings = []
    marks = _marks(file) if any(rule.select.startswith(MARK) for rule in rules) else {}
    for number, rule in enumerate(rules, 1):
        with within(f"apply {number}", "select"):
            if rule.select.startswith(MARK):
                elements = _wholes_or_parts(marks.get(_plain(rule.select.removeprefix(MARK)), set()))
            else:
                elements = selected(file, rule.select)
        if not elements:
            place = "" if rule.select.startswith(MARK) else f"apply {number}: "
            warnings.append(f"{place}'{rule.select}' selects nothing; `prestress inspect` lists the elements")
        for element in elements:
            tables.setdefault(element, []).append(rule.table)
    return tables, warnings


def selected(file: File, selector: str) -> set[Entity]:
    try:
        found = ifcopenshell.util.selector.filter_elements(file, selector)
    except Exception as error:  # Those of the parser, of regular expressions and of each facet share no base.
        column = getattr(error, "column", -1)
        place = f" at character {column}" if column > 0 else ""
        raise InputError(
            f"'{selector}' is not a valid selector{place}; write it like 'IfcBeam, Name=TT33', "
            "with double quotes round a value that has spaces or signs"
        ) from None
    return _wholes_or_parts(found)


def _wholes_or_parts(found: set[Entity]) -> set[Entity]:
    """A name or a material also matches types, openings, and both a whole and its parts, of which only one counts."""
    elements = {one for one in found if one.is_a("IfcElement") and not one.is_a("IfcFeatureElement")}
    for whole in [one for one in elements if not one.Representation]:
        parts = parts_of(whole)
        designed = {part for part in parts if read_set(part, DESIGN_SET) is not None}
        members = [part for part in parts if part in elements and not part.is_a("IfcBuildingElementPart")]
        if designed or members:
            elements = elements - {whole} | (set() if members else designed)
        else:
            elements -= set(parts)
    return elements


def _marks(file: File) -> dict[str, set[Entity]]:
    """The elements by each text that a schedule may know them by."""
    marked: dict[str, set[Entity]] = {}
    for element in file.by_type("IfcElement"):
        for text in (element.GlobalId, element.Name, element.Tag):
            marked.setdefault(_plain(text), set()).add(element)
    for relation in file.by_type("IfcRelDefinesByProperties"):
        for item in getattr(relation.RelatingPropertyDefinition, "HasProperties", None) or ():
            if re.sub(r"[ _]", "", item.Name or "").lower() in _MARK_PROPERTIES:
                value = getattr(getattr(item, "NominalValue", None), "wrappedValue", None)
                marked.setdefault(_plain(value), set()).update(relation.RelatedObjects)
    marked.pop("", None)
    return marked


def _plain(mark: object) -> str:
    """Letter case counts only in a GlobalId."""
    text = " ".join(unicodedata.normalize("NFC", "" if mark is None else str(mark)).split())
    return text if re.fullmatch(r"[0-3][\w$]{21}", text) else text.casefold()
