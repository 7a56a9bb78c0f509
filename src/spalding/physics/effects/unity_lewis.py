"""The classical film, in which heat and vapour diffuse alike."""

from msgspec.structs import replace

from spalding.basics.numerics import Real
from spalding.case.prepared import GasState
from spalding.physics.effects.effect import Effect
from spalding.properties.gases.properties import GasProperties


class UnityLewis(Effect):
    """ρD = k/c_f and c_V = c_f, so that Le = 1 and B_T = B_M."""

    field = "unity_lewis"

    def properties(self, gas: GasState, T: Real, Y: list[Real]) -> GasProperties:
        real = super().properties(gas, T, Y)
        c, rho_D = real.heat_capacity, real.conductivity / real.heat_capacity
        return replace(real, rho_D=rho_D, vapour_rho_D=[rho_D] * len(Y), vapour_heat_capacities=[c] * len(Y))
