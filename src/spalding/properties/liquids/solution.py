"""A liquid with solutes in it."""

from spalding.basics.numerics import Real, absolute, clip, copysign, total
from spalding.properties.liquids.mixture import Fractions, LiquidMixture
from spalding.properties.liquids.solids import Solids


class Solution(LiquidMixture):
    """The solids change the liquid's density, heat capacity and vapour pressure. Its other properties stay its own."""

    TRACED = (*LiquidMixture.TRACED, "solvent")

    solids: Solids

    def __init__(self, solvent: LiquidMixture, dissolved: Solids, fraction: Real) -> None:
        vars(self).update(vars(solvent))
        self.solids, self.solvent, self.pure = dissolved, solvent, False
        self.start = [*(y * (1.0 - fraction) for y in solvent.start), fraction]

    def _of_solvent(self, y: Fractions) -> Fractions:
        """A liquid that has run out keeps its sign if it strays below zero, so that it is drawn back."""
        if self.solvent.pure:
            return [1.0]
        scale = copysign(1.0, total(y[:-1])) / (total(map(absolute, y[:-1])) + 1e-30)
        return [y_i * scale + 1e-30 for y_i in y[:-1]]

    def mole_fractions(self, y: Fractions) -> Fractions:
        return self.solvent.mole_fractions(self._of_solvent(y))

    def density(self, T: Real, y: Fractions) -> Real:
        w = clip(y[-1], 0.0, 1.0)
        return 1.0 / ((1.0 - w) / self.solvent.density(T, self._of_solvent(y)) + self.solids.volume(w))

    def heat_capacity(self, T: Real, y: Fractions) -> Real:
        w = clip(y[-1], 0.0, 1.0)
        return (1.0 - w) * self.solvent.heat_capacity(T, self._of_solvent(y)) + w * self.solids.heat_capacity

    def conductivity(self, T: Real, y: Fractions) -> Real:
        return self.solvent.conductivity(T, self._of_solvent(y))

    def partial_pressures(self, T: Real, y: Fractions) -> list[Real]:
        a_w = self.solids.water_activity(y[-1])
        return [a_w * p for p in self.solvent.partial_pressures(T, self._of_solvent(y))]
