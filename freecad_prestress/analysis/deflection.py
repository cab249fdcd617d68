"""Deflection against time, with cracking and tension stiffening: EN 1992-1-1 7.4.3."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..codes.en1990 import CHARACTERISTIC
from ..codes.en1992.cracking import distribution_coefficient
from ..model.solid import Array
from .beam import Beam
from .cracked import flexibility_of, tangent_stiffness
from .layout import Layout
from .loading import Case, stacked
from .service import Service
from .structure import restraints


@dataclass(frozen=True)
class Deflected:
    """Under the lasting loads. `flexibility` is the long-term curvature per moment, cracking included."""

    service: Service
    deflection: Array
    cracked: bool
    flexibility: Array

    def patterned(self) -> Array:
        """Deflections (cases, stations) that add up, where they are unfavourable, to the worst quasi-permanent one."""
        actions = self.service.actions
        cases = [case.times(psi[2]) for psi, cases in actions.variable_cases for case in cases]
        return self._under(cases)

    def without_variable_loads(self) -> Array:
        return self.deflection - self._under(self.service.actions.lasting_cases).sum(axis=0)

    def _under(self, cases: Sequence[Case]) -> Array:
        count = len(self.deflection)
        beam = _beam(self.service, self.flexibility)
        return beam.solve(np.zeros((len(cases), count, 1)), *stacked(cases, count)).deflection


def deflections(life: Sequence[Service]) -> list[Deflected]:
    """For each state. A section that has cracked once, under the characteristic loads, stays cracked."""
    layout = life[0].layout
    ratio = np.zeros((2, len(layout.x)))
    found = []
    for service in life:
        tension = service.stress_range(CHARACTERISTIC, *layout.fibres, mean=True)[0]
        ratio = np.maximum(ratio, service.cracking_ratio(tension))
        found.append(_deflected(service, (_cracked_share(layout, ratio) * service.reinforced).max(axis=0)))
    return found


def _cracked_share(layout: Layout, ratio: Array) -> Array:
    """ζ, which jumps to a half at cracking: a station takes it for the cracked part of its own length."""
    part = np.clip(0.5 + (ratio - 1) / np.maximum(np.abs(np.gradient(ratio, axis=1)), 1e-9), 0, 1)
    return part * distribution_coefficient(1 / np.maximum(ratio, 1))


def _beam(service: Service, flexibility: Array) -> Beam:
    stage = service.stage
    return Beam([restraints(service.layout.stations, stage.supports + stage.props)], flexibility[:, None, None])


def _deflected(service: Service, share: Array) -> Deflected:
    layout, state, strips = service.layout, service.state, service.layout.strips
    moduli, rigidity = service.lasting_moduli, layout.steel.rigidity * service.bonded[:, None]
    whole = tangent_stiffness(
        np.hstack([strips.z, layout.steel.z.T]), np.hstack([moduli[strips.part] * strips.area, rigidity.T])
    )
    flexibility, stations = flexibility_of(whole), share > 0
    if not stations.any():
        return Deflected(service, state.deflection, False, flexibility)
    released = service.crack(
        stations, state.stress, state.force, np.tile(moduli, (len(share), 1)), state.moment
    ).released
    curvature, nothing = np.zeros((1, len(share), 1)), np.zeros((1, len(share)))
    curvature[0, stations, 0] = -share[stations] * released.strain[:, 1]
    flexibility[stations] += share[stations] * (flexibility_of(released.stiffness) - flexibility[stations])
    added = _beam(service, flexibility).solve(curvature, nothing, nothing, nothing[:, 0]).deflection[0]
    return Deflected(service, state.deflection + added, True, flexibility)
