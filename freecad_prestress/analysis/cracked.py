"""Cracked sections, found by releasing the tension from an uncracked state."""

from dataclasses import dataclass

import numpy as np

from ..model.solid import Array
from .strips import Strips

# The stiffness left to cracked concrete, so that a section without steel has a solution too.
RESIDUAL = 1e-7


@dataclass(frozen=True)
class Released:
    """`strain` is the change of strain at z = 0 and per height; `flexibility` the cracked curvature per moment."""

    strain: Array
    flexibility: Array

    def at(self, z: Array) -> Array:
        """The change of strain at heights (stations, heights)."""
        return self.strain[:, :1] + self.strain[:, 1:] * z


def tangent_stiffness(z: Array, rigidity: Array) -> Array:
    """On (1, z), of areas with the given EA; both are (stations, areas)."""
    axial, first, second = ((rigidity * z**power).sum(axis=1) for power in range(3))
    return np.array([[axial, first], [first, second]]).transpose(2, 0, 1)


def release(
    strips: Strips, stress: Array, modulus: Array, steel_z: Array, rigidity: Array, unbalanced: Array
) -> Released:
    """Newton's method on the plane of strain that restores equilibrium once the concrete takes no tension.

    `stress` and `modulus` are each strip's. The others are (stations, rows): `unbalanced` is force in the steel that
    the uncracked state left out of its equilibrium.
    """
    z = np.hstack([strips.z, steel_z])
    strain, compressed = np.zeros((len(z), 2)), stress < 0
    for _ in range(50):
        kept = np.where(compressed, 1, RESIDUAL)
        stiffness = tangent_stiffness(z, np.hstack([kept * modulus * strips.area, rigidity]))
        lost = np.hstack([(1 - kept) * stress * strips.area, -unbalanced])
        strain = np.linalg.solve(stiffness, np.stack([lost.sum(axis=1), (lost * z).sum(axis=1)], axis=1)[..., None])[
            ..., 0
        ]
        before, compressed = compressed, stress + modulus * (strain[:, :1] + strain[:, 1:] * strips.z) < 0
        if (before == compressed).all():
            break
    return Released(strain, np.linalg.inv(stiffness)[:, 1, 1])
