"""Keeps each member's Status true as its document changes."""

from collections import defaultdict
from functools import cache

import FreeCAD

from . import hooks, state
from .tree import Document, Object, children, host_of, member_of, members, role, with_bearers

# Changes that no result depends on.
_COSMETIC = ("Visibility", "Label2", "Proxy", "_GroupTouched")


@cache
def install() -> None:
    FreeCAD.addDocumentObserver(_Observer())


def restored(obj: Object) -> None:
    """After opening or pasting. Objects that FreeCAD has not reached yet still count as touched, so ask only this."""
    for member in _affected(obj):
        outcome = state.outcome_of(member)
        if outcome and member.Status != state.STALE:
            changed = state.awaits_recompute(obj) or outcome.get("digest") != state.digest(member)
            state.show(member, state.STALE if changed else outcome["status"])
    if obj.Document.Importing:
        _rehost(obj)


def _affected(obj: Object) -> list[Object]:
    if role(obj) == "settings" or _is_container(obj):
        found = members(obj.Document)
    else:
        # What depends on one of our own objects does so by an expression, and changes when that is evaluated.
        found = [member_of(one) for one in ([obj] if role(obj) else obj.InListRecursive)]
        found = [below for one in found if one for below in with_bearers(one)]
    return list({(one.Document.Name, one.Name): one for one in found if hasattr(one, "Outcome")}.values())


def _is_container(obj: Object) -> bool:
    return bool(obj.hasExtension("App::GeoFeatureGroupExtension"))


def _rehost(obj: Object) -> None:
    """The tree asks a member for its children only when the member itself has changed. This also redraws them."""
    if host := host_of(obj):
        host.touch()


def _redrape(obj: Object) -> None:
    """A draped tendon follows the supports, which FreeCAD cannot know, as it has no link to them."""
    if role(obj) == "support" and (host := host_of(obj)):
        for tendon in children(host, "tendon"):
            if tendon.Profile == "draped":
                tendon.touch()


def _busy(obj: Object) -> bool:
    document = obj.Document
    return document is None or document.Restoring or document.Transacting


class _Observer:
    def __init__(self) -> None:
        # By document, the members to look at again once it has been recomputed.
        self._waiting: defaultdict[str, set[str]] = defaultdict(set)
        # Those that an object had a bearing on before it was tied to another member.
        self._former: list[Object] = []

    def slotBeforeChangeObject(self, obj: Object, name: str) -> None:
        if name in ("Host", "On") and role(obj) and not _busy(obj):
            self._former = _affected(obj)
            _rehost(obj)

    def slotChangedObject(self, obj: Object, name: str) -> None:
        if name in _COSMETIC or _busy(obj):
            return
        if role(obj) and name not in (*obj.InputNames, "Host", "Label", "Placement", "ExpressionEngine"):
            return
        if name in ("Placement", "Group") and _is_container(obj):
            # Nor does it know that what is drawn outside a container follows what lies within it.
            for member in members(obj.Document):
                member.touch()
        if name == "Host":
            _rehost(obj)
        elif name != "Placement":
            _redrape(obj)
        affected = _affected(obj)
        if name in ("Host", "On"):
            affected, self._former = [*affected, *self._former], []
        self._refresh(affected)

    def slotDeletedObject(self, obj: Object) -> None:
        if role(obj) and not _busy(obj):
            _rehost(obj)
            self._refresh([member for member in _affected(obj) if member != obj], without=obj)
        if role(obj):
            hooks.fire(hooks.results_changed, obj.Document)

    def slotRecomputedObject(self, obj: Object) -> None:
        # A recompute can fail, or stop failing, without changing any property.
        self._waiting[obj.Document.Name] |= {member.Name for member in _affected(obj) if member.Outcome}

    def slotRecomputedDocument(self, document: Document) -> None:
        names = self._waiting.pop(document.Name, set())
        failed = [obj for obj in document.Objects if "Invalid" in obj.State]
        names |= {member.Name for obj in failed for member in _affected(obj)}
        for name in names:
            if role(member := document.getObject(name)) == "member":
                state.refresh(member)

    def slotUndoDocument(self, document: Document) -> None:
        for member in members(document):
            self._waiting[document.Name].add(member.Name)
            state.refresh(member)
            hooks.fire(hooks.object_ready, member)
        hooks.fire(hooks.results_changed, document)

    slotRedoDocument = slotUndoDocument

    def slotDeletedDocument(self, document: Document) -> None:
        self._waiting.pop(document.Name, None)

    def _refresh(self, affected: list[Object], without: Object | None = None) -> None:
        for member in affected:
            if member.Outcome:
                self._waiting[member.Document.Name].add(member.Name)
                if not member.Document.Recomputing:
                    state.refresh(member, without)
