"""The elastic effect of each load case at one stage, ready to be combined."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..codes.en1990 import Combination, envelope
from ..model import Load
from ..model.solid import Array
from .layout import Layout
from .loading import Case, cases_of, held_against_twist, own_weight
from .stages import Stage
from .structure import Response, Structure, elastic_stiffness, is_held, psi_of

# Neither construction load nor the jolt of lifting lasts, and each is whole whenever it acts.
_TRANSIENT = (1.0, 1.0, 0.0)


@dataclass(frozen=True)
class Effects(Response):
    torque: Array


Effect = Callable[[Effects], Array]


class Actions:
    def __init__(self, layout: Layout, stage: Stage) -> None:
        self.layout, self.stage = layout, stage
        self._stiffness = elastic_stiffness(layout, stage)
        self.structure = Structure(
            layout.stations, self._stiffness, stage.supports, stage.props, held=is_held(layout, stage)
        )
        active = [concrete.modulus(stage.age) for concrete in layout.concretes[: stage.parts]]
        # Of each part; 0 for a topping that does not act yet.
        self.moduli = np.array(active + [0.0] * (len(layout.parts) - stage.parts))

    @property
    def unit_strain(self) -> Array:
        """Under a unit sagging moment."""
        return -self.structure.compliance[:, :, 2]

    def _effects(self, cases: Sequence[Case], structure: Structure | None = None) -> Effects:
        places = [support.at for support in self.stage.supports]
        torque = [held_against_twist(self.layout, places, case.torque, case.twist) for case in cases]
        response = vars((structure or self.structure).loaded(cases))
        response["reactions"] = response["reactions"][:, : len(places)]
        return Effects(**response, torque=np.array(torque).reshape(len(cases), len(self.layout.x)))

    @cached_property
    def permanent(self) -> Effects:
        """Props are set snug, so they take nothing of what the member carried before."""
        layout, stage = self.layout, self.stage
        before, after = [own_weight(layout, 0)], [own_weight(layout, 1)] if stage.topped else []
        for load in stage.sustained:
            if load.action == "permanent":
                (before if layout.age_of(load) < layout.member.propping_age else after).extend(cases_of(layout, load))
        if not stage.props or not after:
            return self._effects(before + after, self._unpropped)
        both = (vars(self._effects(before, self._unpropped)), vars(self._effects(after)))
        return Effects(**{key: np.concatenate([effects[key] for effects in both]) for key in both[0]})

    @cached_property
    def _unpropped(self) -> Structure:
        if not self.stage.props:
            return self.structure
        return Structure(self.layout.stations, self._stiffness, self.stage.supports)

    @cached_property
    def variable_cases(self) -> list[tuple[tuple[float, ...], list[Case]]]:
        """ψ factors and load cases of each action. Imposed loads are patterned span by span."""
        layout, stage, member = self.layout, self.stage, self.layout.member
        by_action: dict[str, tuple[tuple[float, ...], list[Case]]] = {}
        for load in member.loads:
            if load.action != "permanent" and (layout.age_of(load) < stage.age or self._loads_on_at(load)):
                cases = by_action.setdefault(load.category or load.action, (psi_of(layout, load), []))[1]
                cases += cases_of(layout, load, by_span=load.action == "imposed")
        if stage.name == "lifting":
            weight, factor = own_weight(layout, 0), member.stages.lifting_factor
            by_action["lifting"] = (_TRANSIENT, [weight.times(factor - 1), weight.times(1 / factor - 1)])
        if member.topping and stage.topped and not stage.composite:
            workers = Load(action="permanent", area=(member.topping.construction_load,))
            by_action["construction"] = (_TRANSIENT, cases_of(layout, workers, by_span=True))
        return list(by_action.values())

    def _loads_on_at(self, load: Load) -> bool:
        """Of the stages of one age, loads come on in the last."""
        stage = self.stage
        return self.layout.age_of(load) == stage.age and (stage.in_service or stage.name.startswith("loading"))

    @cached_property
    def variable(self) -> list[tuple[tuple[float, ...], Effects]]:
        return [(psi, self._effects(cases)) for psi, cases in self.variable_cases]

    @cached_property
    def lasting_cases(self) -> list[Case]:
        """The quasi-permanent share of the variable loads, which the history holds on every span."""
        loads = [load for load in self.stage.sustained if load.action != "permanent"]
        return [case.times(psi_of(self.layout, load)[2]) for load in loads for case in cases_of(self.layout, load)]

    @cached_property
    def _lasting(self) -> Effects:
        return self._effects(self.lasting_cases)

    def beyond_lasting(self, combination: Combination, effect: Effect) -> Array:
        """The most and the least that a service combination adds to the history's state."""
        return envelope([combination], -effect(self._lasting), [(psi, effect(e)) for psi, e in self.variable])

    def design(self, combinations: Sequence[Combination], effect: Effect) -> Array:
        """The greatest and least design value, without prestress. A settlement counts only where it adds."""
        extremes = envelope(combinations, effect(self.permanent), [(psi, effect(e)) for psi, e in self.variable])
        settled = max(combination.unfavourable for combination in combinations) * effect(self._settlement)[0]
        return extremes + np.stack([np.maximum(settled, 0), np.minimum(settled, 0)])

    @cached_property
    def _settlement(self) -> Effects:
        stage, count = self.stage, len(self.layout.x)
        levels = np.array([support.settlement * stage.in_service for support in stage.supports])
        response = self._unpropped.strained(np.zeros((1, count, 3)), levels)
        return Effects(**vars(response), torque=np.zeros((1, count)))
