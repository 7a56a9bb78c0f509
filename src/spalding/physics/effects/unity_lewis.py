"""The classical film, in which heat and vapour diffuse alike."""

from msgspec.structs import replace

from spalding.case.prepared import PreparedCase
from spalding.physics.effects.effect import Effect
from spalding.physics.film import Film


class UnityLewis(Effect):
    """ρD = k/c_f and c_V = c_f, so that Le = 1 and B_T = B_M."""

    field = "unity_lewis"

    def with_rates(self, film: Film) -> Film:
        real, count = film.properties, len(film.vapours)
        c, rho_D = real.heat_capacity, real.conductivity / real.heat_capacity
        film.properties = replace(real, rho_D=rho_D, vapour_rho_D=[rho_D] * count, vapour_heat_capacities=[c] * count)
        film.flow = self.flow(film.gas, film.surface, film.properties, film.surface_vapours, film.flow.B_M)
        return super().with_rates(film)

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return False  # it simplifies
