"""One concrete's strength, stiffness, creep and shrinkage, against the age of the member."""

from dataclasses import dataclass

import numpy as np

from ..codes.en1992 import concrete as clauses
from ..codes.en1992.types import Values
from ..model import Concrete, Member, Topping

YOUNGEST = 0.2  # days: the code's formulas are singular at casting


@dataclass(frozen=True)
class Ageing:
    """`head_start` turns the member's age into this concrete's maturity at 20 °C. No gain after 28 days is counted."""

    concrete: Concrete
    humidity: float
    h0: float
    head_start: float
    drying_from: float
    late_from: float | None = None

    @classmethod
    def of_member(cls, member: Member, h0: float) -> "Ageing":
        concrete, head_start = member.concrete, 0.0
        if concrete.fck_transfer is not None:
            ratio = clauses.fcm(concrete.fck_transfer) / clauses.fcm(concrete.fck)
            head_start = clauses.age_at_strength_ratio(ratio, concrete.cement) - member.transfer_age
        if member.transfer_age >= 28:
            head_start = 0.0
        return cls(
            concrete,
            member.humidity,
            h0,
            head_start,
            member.curing_age,
            member.transfer_age if head_start < 0 else None,
        )

    @classmethod
    def of_topping(cls, topping: Topping, humidity: float) -> "Ageing":
        # It dries through its top face only.
        return cls(topping.concrete, humidity, 2 * topping.thickness, -topping.age, topping.composite_age)

    def _maturity(self, age: Values) -> Values:
        # What a low fck_transfer takes off is made up by 28 days, when the class is reached.
        start = (
            self.head_start if self.late_from is None else np.interp(age, (self.late_from, 28), (self.head_start, 0))
        )
        return np.maximum(age + start, YOUNGEST)

    def _hardened(self, age: Values) -> Values:
        return np.minimum(clauses.strength_ratio(self._maturity(age), self.concrete.cement), 1)

    def fck(self, age: float) -> float:
        """3.1.2(5), which gives nothing for the very young: 1 MPa then lets the checks fail."""
        return max(float(self._hardened(age)) * clauses.fcm(self.concrete.fck) - 8, 1.0)

    def fctm(self, age: float) -> float:
        return float(self._hardened(age)) * clauses.fctm(self.concrete.fck)

    def fctk(self, age: float) -> float:
        return 0.7 * self.fctm(age)

    @property
    def ecm(self) -> float:
        return self.concrete.modulus or clauses.ecm(self.concrete.fck)

    def modulus(self, age: Values) -> Values:
        return self.ecm * self._hardened(age) ** (0 if self.concrete.modulus else 0.3)

    def creep(self, age: Values, loaded: Values) -> Values:
        concrete, duration = self.concrete, np.maximum(age - loaded, 0)
        return clauses.creep_coefficient(
            duration, self._maturity(loaded), concrete.fck, concrete.cement, self.humidity, self.h0
        )

    def compliance(self, age: Values, loaded: Values) -> Values:
        """Strain at `age` from a unit stress held since `loaded`."""
        return 1 / self.modulus(loaded) + self.creep(age, loaded) / self.ecm

    def shrinkage(self, age: Values) -> Values:
        """Positive for shortening."""
        concrete, duration = self.concrete, np.maximum(age - self.drying_from, 0)
        drying = clauses.drying_shrinkage(duration, concrete.fck, concrete.cement, self.humidity, self.h0)
        return drying + clauses.autogenous_shrinkage(self._maturity(age), concrete.fck)
