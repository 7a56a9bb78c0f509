"""Langmuir-Knudsen evaporation: the surface's vapour lags behind equilibrium (Miller, Harstad and Bellan 1998)."""

import math

from msgspec.structs import replace

from spalding.basics.numerics import (
    GAS_CONSTANT,
    TINY,
    Real,
    absolute,
    anywhere,
    dot,
    expm1,
    exprel,
    log1p,
    maximum,
    minimum,
    total,
    where,
)
from spalding.case.prepared import PreparedCase
from spalding.physics.effects.effect import Effect
from spalding.physics.film import Film
from spalding.physics.gas import GasState
from spalding.physics.surface import NEARLY_BOILING, Surface

_MOST_ITERATIONS = 80


class LangmuirKnudsen(Effect):
    """X_s = X_eq − 2 L_K β/d for each vapour, where 2 L_K β/d = ṁ (2π R T/W)^½/(π d² p Le).

    The lag fades within about 2 K of the boiling point. Otherwise the last nanometres of every droplet in hot
    gas would superheat to the critical point, on continuum heat transfer that no longer holds there.
    """

    field = "non_equilibrium"

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return False  # Fuchs and Sutugin's is the fuller form of the same physics

    def film(self, gas: GasState, surface: Surface) -> Film:
        """By Newton's steps with the film's properties held, and Anderson's correction for their change."""
        fade = -expm1(-(((1.0 - total(surface.vapours)) / 0.03) ** 4))
        kinetic = fade * (2 * math.pi * GAS_CONSTANT * surface.temperature) ** 0.5
        per_rate = kinetic / (math.pi * surface.diameter**2 * gas.pressure)
        lags = [per_rate / W**0.5 for W in self.mixture.molar_masses]

        boils = anywhere(surface.boiling > 0.0)  # what boils off does not lag
        quiet = replace(surface, boiling=0.0) if boils else surface
        X, before, moved = surface.vapours, None, surface.vapours
        for _ in range(_MOST_ITERATIONS):
            film = self.mass_transfer(gas, quiet, X)
            step = self._newton_step(film, X, lags)
            scale = minimum(absolute(total(X)) + total(gas.vapours), 1.0 - total(X))
            unsolved = total(map(absolute, step)) > self.precision * scale + 1e-20
            if not anywhere(unsolved):
                break
            move = step
            if before:
                change = [s - b for s, b in zip(step, before)]
                weight = minimum(maximum(dot(step, change) / (dot(change, change) + TINY), -3.0), 0.99)
                move = [s - weight * (m + c) for s, m, c in zip(step, moved, change)]
                if anywhere(backward := dot(move, step) < 0.0):  # as when a heavy vapour condenses fast
                    move = [where(backward, s, m) for s, m in zip(step, move)]
            # The vapour stays short of boiling, and of nothing, unless a spent component has strayed below that.
            move = [maximum(m, minimum(eq, 0.0) - 0.9 * absolute(x)) for m, x, eq in zip(move, X, surface.vapours)]
            room, rise = 0.9 * maximum(NEARLY_BOILING - total(X), 0.0), total(move)
            share = unsolved * where(rise > room, room / (absolute(rise) + TINY), 1.0)
            moved = [share * m for m in move]
            X, before = [x + m for x, m in zip(X, moved)], step
        film = self.mass_transfer(gas, surface, X) if boils else film
        film.rates = [where(unsolved, math.nan, rate) for rate in film.rates]
        return film

    def _newton_step(self, film: Film, X: list[Real], lags: list[Real]) -> list[Real]:
        """Each rate follows its own vapour, and all follow their sum: the Jacobian is diagonal plus rank one."""
        flow, whole = film.flow, total(X)
        molar_masses, per_lewis = self.mixture.molar_masses, flow.Pr / flow.Sc
        per_mole = film.conductance * per_lewis / (dot(X, molar_masses) + (1.0 - whole) * film.gas.inert_molar_mass)
        own = 1.0 / exprel(-log1p(flow.B_M))
        common = (1.0 / (1.0 - whole) - own) / (total(map(absolute, X)) + len(X) * 1e-100)
        alone, together = [], []
        for x, x_eq, lag, rate, W in zip(X, film.surface.vapours, lags, film.rates, molar_masses):
            slope = lag * per_mole * W
            diagonal = 1.0 + slope * own
            alone.append((x_eq - x - lag * rate * per_lewis) / diagonal)
            together.append(slope * common * (absolute(x) + 1e-100) / diagonal)
        shift = total(alone) / (1.0 + total(together))
        return [a - t * shift for a, t in zip(alone, together)]
