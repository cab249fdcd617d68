"""Stress, tendon force and deflection step by step through time, for uncracked sections.

Strain is the superposed response to each past step of stress, by the trapezoidal rule.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..codes.en1992.prestress import REDUCED_RELAXATION, relaxation_loss
from ..model.solid import Array
from .ageing import Ageing
from .layout import Layout
from .loading import stacked
from .stages import Stage, stages_of
from .structure import Response, Structure, bonded_rows, is_held, lasting_cases

STEPS_PER_DECADE = 3
FIRST_STEP = 0.1  # days


@dataclass(frozen=True)
class State:
    """At one age, under the lasting loads. `stress` is a plane for each part, and `force` has the rows of `Steel`.

    `event` tells that the stage begins here. `elastic` is the member's stress from the events alone, without what
    creep, shrinkage and relaxation did between them.
    """

    stage: Stage
    age: float
    event: bool
    stress: Array
    elastic: Array
    grout: Array
    force: Array
    moment: Array
    deflection: Array
    reactions: Array


def follow(layout: Layout, *, settle: bool = True) -> list[State]:
    steps = list(_steps(stages_of(layout.member), layout.refinement))
    life = _Life(layout, np.array([age for _, age, _ in steps]), settle)
    return [life.advance(number, *step) for number, step in enumerate(steps)]


def _steps(stages: list[Stage], refinement: int) -> Iterator[tuple[Stage, float, bool]]:
    for stage, following in zip(stages, [*stages[1:], stages[-1]], strict=True):
        yield stage, stage.age, True
        if (wait := following.age - stage.age) > 0:
            decades = math.log10(1 + wait / FIRST_STEP)
            exponents = np.linspace(0, decades, math.ceil(decades * STEPS_PER_DECADE) * refinement + 1)[1:-1]
            for age in (*(stage.age + FIRST_STEP * (10**exponents - 1)), following.age):
                yield stage, float(age), False


class _Part:
    """One concrete, with every step of stress that it has taken."""

    def __init__(self, moments: Array, concrete: Ageing, ages: Array) -> None:
        self.moments = moments
        self.stress = np.zeros((len(moments), 3))
        self._steps = np.zeros((len(ages), *self.stress.shape))
        earlier = np.concatenate([ages[:1], ages[:-1]])
        self._compliance = (concrete.compliance(ages[:, None], ages) + concrete.compliance(ages[:, None], earlier)) / 2
        self._shrinkage = concrete.shrinkage(ages) - concrete.shrinkage(earlier)

    def modulus(self, step: int) -> float:
        return 1 / float(self._compliance[step, step])

    def free_strain(self, step: int) -> Array:
        """What it would creep and shrink in this step if its stress stayed as it is."""
        growth = self._compliance[step, :step] - self._compliance[step - 1, :step]
        return np.tensordot(growth, self._steps[:step], 1) - [self._shrinkage[step], 0, 0]

    def take(self, step: int, stress: Array) -> None:
        self._steps[step] = stress
        self.stress = self.stress + stress


class _Life:
    def __init__(self, layout: Layout, ages: Array, settle: bool) -> None:
        self._layout, self._ages, self._settle = layout, ages, settle
        pairs = zip(layout.net_moments, layout.concretes, strict=True)
        self._parts = [_Part(moments, concrete, ages) for moments, concrete in pairs]
        self._grout = _Part(layout.grout_moments, layout.concretes[0], ages)
        self._strain = np.zeros((len(layout.x), 3))
        self._elastic = np.zeros_like(self._strain)
        self._force = np.zeros_like(layout.steel.share)
        self._relaxation = np.zeros((len(ages), *self._force.shape))
        self._deflection = np.zeros_like(layout.x)
        self._prop_levels: list[float] = []
        self._stressed: tuple[int, ...] = ()

    def advance(self, step: int, stage: Stage, age: float, event: bool) -> State:
        layout, steel = self._layout, self._layout.steel
        if event:
            self._begin(stage)
        bonded = bonded_rows(layout, stage)
        sliding = np.array([row for row in self._stressed if not bonded[row]], dtype=int)
        stressing = stage.stressed != self._stressed
        self._stress_tendons(stage)
        self._force = self._force - self._relaxation[step]
        counted = np.ones_like(bonded)
        if layout.member.section_properties == "gross":
            # Bars then carry nothing, and tendons follow only the strain that costs them force.
            counted = ~steel.bar
            if event and not stressing:
                bonded, sliding = bonded & steel.bar, sliding[:0]

        parts = [*self._parts[: stage.parts], *([self._grout] if stage.grouted else [])]
        free = [part.free_strain(step) for part in parts]
        rigidity = steel.rigidity * bonded[:, None]
        stiffness = steel.moments(rigidity * steel.tangent[..., 0] * counted[:, None])
        locked = steel.resultant(self._force * counted[:, None])
        for part, strain in zip(parts, free, strict=True):
            stiffness = stiffness + part.modulus(step) * part.moments
            locked = locked + (part.moments @ (part.stress - part.modulus(step) * strain)[..., None])[..., 0]
        structure = Structure(layout.stations, stiffness, stage.supports, stage.props, held=is_held(layout, stage))
        unloaded = self._strain - structure.strain_under(locked)
        response = self._with_sliding(structure, structure.solve(unloaded[None], *self._loads, self._levels), sliding)

        change, self._strain, self._deflection = response.strain - self._strain, response.strain, response.deflection
        for part, strain in zip(parts, free, strict=True):
            part.take(step, part.modulus(step) * (change - strain))
        self._elastic = self._elastic + event * self._parts[0].modulus(step) * change
        self._force = self._force + rigidity * steel.on(change)
        if stage.name == "transfer" and event:
            self._plan_relaxation()
        stress = np.array([part.stress for part in self._parts])
        return State(
            stage, age, event, stress, self._elastic, self._grout.stress, self._force,
            response.moment, response.deflection, response.reactions,
        )  # fmt: skip

    def _begin(self, stage: Stage) -> None:
        layout = self._layout
        cases = stacked(lasting_cases(layout, stage), len(layout.x))
        self._loads: tuple[Array, Array, Array] = (
            cases[0].sum(axis=0)[None],
            cases[1].sum(axis=0)[None],
            cases[2].sum()[None],
        )
        if stage.name == "propping":
            self._prop_levels = [self._deflection[layout.stations.index(prop.at)] for prop in stage.props]
        settled = [support.settlement * (self._settle and stage.in_service) for support in stage.supports]
        self._levels: Array = np.array(settled + self._prop_levels[: len(stage.props)])

    def _stress_tendons(self, stage: Stage) -> None:
        layout, added = self._layout, np.zeros_like(self._force)
        for row in set(stage.stressed) - set(self._stressed):
            stressing = layout.stressings[row]
            added[row] = np.interp(layout.x, stressing.samples.x, stressing.lock_off) * layout.steel.share[row]
        self._force, self._stressed = self._force + added, stage.stressed

    def _with_sliding(self, structure: Structure, base: Response, rows: NDArray[np.intp]) -> Response:
        """Add the change of force in tendons that slide, each by the mean strain between its anchors."""
        if not len(rows):
            return Response(*(values[0] for values in vars(base).values()))
        steel, weights = self._layout.steel, self._layout.stations.weights * self._layout.steel.present[rows]
        pull = (steel.present * steel.tangent[..., 0])[rows, :, None] * steel.basis[rows]
        unit = structure.strained(-structure.strain_under(pull))
        weights = weights / weights.sum(axis=1, keepdims=True) * (steel.area * steel.modulus)[rows, None]
        gauge = (weights[..., None] * steel.basis[rows]).reshape(len(rows), -1)
        coupling = np.eye(len(rows)) - gauge @ unit.strain.reshape(len(rows), -1).T
        forces = np.linalg.solve(coupling, gauge @ (base.strain[0] - self._strain).ravel())
        self._force[rows] += forces[:, None] * steel.present[rows]
        pairs = zip(vars(base).values(), vars(unit).values(), strict=True)
        return Response(*(own[0] + np.tensordot(forces, added, 1) for own, added in pairs))

    def _plan_relaxation(self) -> None:
        hours = 24 * (self._ages - self._ages[0])[:, None]
        for row, tendon in enumerate(self._layout.member.laid_tendons):
            area = tendon.steel_area * self._layout.steel.share[row]
            stress = self._force[row] / np.maximum(area, 1e-9)
            lost = relaxation_loss(stress, hours, tendon.steel.fpk, *tendon.steel.relaxation)
            self._relaxation[1:, row] = REDUCED_RELAXATION * area * np.diff(lost, axis=0)
