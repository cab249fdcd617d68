"""An occurrence's own property sets, edited in place so that a repeated run adds and renumbers nothing."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .entities import Entity, File, create_rooted, derived_id


class Property(NamedTuple):
    value: Entity | None
    unit: Entity | None = None
    description: str | None = None


def carriers(file: File, name: str) -> set[Entity]:
    """The elements that have a set of this name."""
    relations = (relation for relation in file.by_type("IfcRelDefinesByProperties") if _gives(relation, name))
    return {item for relation in relations for item in relation.RelatedObjects if item.is_a("IfcElement")}


def read_set(element: Entity, name: str) -> dict[str, Any] | None:
    """The plain values by name, or None if there is no such set."""
    for relation in _relations(element, name):
        return {
            item.Name: getattr(getattr(item, "NominalValue", None), "wrappedValue", None)
            for item in relation.RelatingPropertyDefinition.HasProperties or ()
        }
    return None


def write_set(file: File, element: Entity, name: str, properties: Mapping[str, Property]) -> None:
    """Make these the whole content of the element's set."""
    pset = _own_set(file, element, name)
    earlier = pset.HasProperties or ()
    # Optimisers merge equal properties of different elements; one that is shared must not be edited.
    reusable = {
        item.Name: item
        for item in earlier
        if item.is_a("IfcPropertySingleValue") and file.get_total_inverses(item) == 1
    }
    written = []
    for key, (value, unit, description) in properties.items():
        item = reusable.get(key) or file.createIfcPropertySingleValue(key)
        # By position, as IFC4X3 renamed Description to Specification.
        item[1], item.NominalValue, item.Unit = description, value, unit
        written.append(item)
    pset.HasProperties = written
    _remove_unused(file, earlier)


def _gives(relation: Entity, name: str) -> bool:
    definition = relation.RelatingPropertyDefinition
    return getattr(definition, "Name", None) == name and definition.is_a("IfcPropertySet")


def _relations(element: Entity, name: str) -> list[Entity]:
    found = (one for one in element.IsDefinedBy if one.is_a("IfcRelDefinesByProperties") and _gives(one, name))
    return sorted(found, key=lambda relation: relation.id())


def _own_set(file: File, element: Entity, name: str) -> Entity:
    """The one set of this name that only this element has; it is parted from any other."""
    own = None
    for relation in _relations(element, name):
        pset = relation.RelatingPropertyDefinition
        if others := [item for item in relation.RelatedObjects if item != element]:
            relation.RelatedObjects = others
        elif own is None and file.get_total_inverses(pset) == 1:
            own = pset
        else:
            held = pset.HasProperties or ()
            file.remove(relation)
            _remove_unused(file, (pset, *held))
    if own is None:
        own = create_rooted(file, "IfcPropertySet", derived_id(element.GlobalId, name), Name=name)
        link = derived_id(own.GlobalId, "defines")
        create_rooted(file, "IfcRelDefinesByProperties", link, RelatedObjects=[element], RelatingPropertyDefinition=own)
    return own


def _remove_unused(file: File, entities: tuple[Entity, ...]) -> None:
    for entity in entities:
        if file.get_total_inverses(entity) == 0:
            file.remove(entity)
