"""Where to probe for the root next."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from math import sqrt

Goal = Callable[[Fraction, Fraction], bool]
_PROBES = 200
_MOST_STALLS = 8


class Bracket(ABC):
    low: Fraction
    high: Fraction

    @abstractmethod
    def probe(self, shift: Fraction) -> bool | None:
        """Solve (shift I - A)x = v, where v gave `high`. Is x positive? None if there is no x.

        If it is, its ratios are all below the shift. If not, those of its negative part are all
        above. So each probe moves one end past the shift, however close the next eigenvalue is.
        """

    def is_spent(self) -> bool:
        """Whether further probes would be futile, or too costly."""
        return False

    def narrow(self, goal: Goal) -> None:
        """Probing at `high` is Noda's iteration. It is quick at last, but may creep at first and
        leaves `low` behind, so each success is followed by a probe further down."""
        share, most, stalls = Fraction(0), Fraction(1, 2), 0
        for _ in range(_PROBES):
            width = self.high - self.low
            if width <= 0 or goal(self.low, self.high) or stalls > _MOST_STALLS or self.is_spent():
                return
            shift = self.high - share * width
            is_above = self.probe(shift)
            narrowed = self.high - self.low
            stalls = stalls + 1 if narrowed * 1000 > width * 999 else 0
            if is_above is None:  # x overflowed, so go more gently
                share = most = (share or most) / 4
            elif is_above and narrowed > 0:
                # A short step past the shift suggests a near root, unless it has misled before.
                step = max((shift - self.high) / narrowed, share, Fraction(1, 2**60))
                most = min(most * 3 / 2, Fraction(1, 2))
                share = Fraction(sqrt(min(step, most**2)))
            else:
                share = Fraction(0)
