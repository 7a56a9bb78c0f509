"""What a droplet exchanges with the gas at one instant: mass, heat and momentum."""

import math

from msgspec import Struct

from spalding.basics.numerics import GAS_CONSTANT, Real, absolute, cbrt, dot, maximum, total
from spalding.case.prepared import PreparedCase
from spalding.correlations.registry import Flow, find_law
from spalding.physics.film import Film, FilmTheory
from spalding.physics.gas import GasState
from spalding.physics.surface import DropletState, Surface, SurfaceEquilibrium


class Exchange(Struct, kw_only=True):
    """A droplet's state and its rates. Evaporation is positive, and so is heat towards the liquid."""

    gas: GasState
    droplet: DropletState
    surface: Surface
    film: Film
    diameter: Real
    density: Real
    heat_capacity: Real
    flow: Flow  # as the drag law saw it
    Nu: Real  # Nu*
    evaporation_rate: Real
    heat_from_gas: Real
    heat_from_surroundings: Real
    heat_of_evaporation: Real
    heat_to_liquid: Real
    drag_rate: Real  # the drag for each unit of mass and of slip, in 1/s

    @property
    def shrinking(self) -> Real:
        """d ln z/dt for z = (m/m0)^⅔, which falls about linearly where the mass would end in a singularity."""
        return (-2.0 / 3.0) * self.evaporation_rate / self.droplet.mass

    @property
    def heating(self) -> Real:
        """dT/dt of a droplet at one temperature throughout."""
        return self.heat_to_liquid / (self.droplet.mass * self.heat_capacity)

    @property
    def heat_conductance(self) -> Real:
        """π d k Nu*, in W/K."""
        return math.pi * self.surface.diameter * self.film.properties.conductivity * self.Nu

    @property
    def response_time(self) -> Real:
        """About the shortest time over which the droplet changes."""
        per_kelvin = self.heat_conductance + absolute(self.heat_to_liquid) / 10.0  # or to change by 10 K
        return 1.0 / (per_kelvin / (self.droplet.mass * self.heat_capacity) + absolute(self.shrinking) + self.drag_rate)


class Physics(SurfaceEquilibrium, FilmTheory):
    """The plain model, for one liquid in one gas. An optional effect changes it by overriding some of its steps."""

    depends_on_time = False  # other than through the gas

    def __init__(self, case: PreparedCase, tolerance: float) -> None:
        SurfaceEquilibrium.__init__(self, case)
        FilmTheory.__init__(self, case, tolerance)
        self.case, self.drag = case, find_law("drag", case.model.drag)

    def gas_at(self, t: Real) -> GasState:
        T, X_water, added = self.case.vapour_content(t)
        return self.gas_state(T, self.case.gas_velocity(t), *self.mixture.mixed(X_water, added))

    def gas_state(self, T: Real, velocity: list[Real], Y: list[Real], moisture: Real, W_inert: Real) -> GasState:
        properties, W = self.ideal_properties(T, Y, moisture), self.mixture.molar_mass(Y, W_inert)
        return GasState(
            temperature=T,
            pressure=self.case.gas.pressure,
            velocity=velocity,
            vapours=Y,
            moisture=moisture,
            inert_molar_mass=W_inert,
            molar_mass=W,
            density=self.case.gas.pressure * W / (GAS_CONSTANT * T),
            viscosity=properties.viscosity,
            conductivity=properties.conductivity,
        )

    def heat_from_surroundings(self, film: Film) -> Real:
        """The heat that reaches the surface other than through the film, in W."""
        return 0.0

    def heat_of_evaporation(self, film: Film, B_T: Real) -> Real:
        return dot(film.rates, film.surface.latent_heats)

    def drag_flow(self, film: Film, d: Real) -> Flow:
        return film.flow

    def exchange(self, gas: GasState, droplet: DropletState) -> Exchange:
        density = self.liquid.density(droplet.temperature, droplet.fractions)
        d = cbrt(6.0 / math.pi * droplet.mass / density)
        surface = self.surface(gas, droplet, d)
        film = self.film(gas, surface)
        m_dot = total(film.rates)
        Nu, B_T, from_gas = self.heat_transfer(film)
        from_surroundings, latent = self.heat_from_surroundings(film), self.heat_of_evaporation(film, B_T)

        stokes, flow = math.pi * gas.viscosity * d, self.drag_flow(film, d)
        flow.B_T, flow.Re_b = maximum(B_T, -0.9999), absolute(m_dot) / stokes
        return Exchange(
            gas=gas,
            droplet=droplet,
            surface=surface,
            film=film,
            diameter=d,
            density=density,
            heat_capacity=self.liquid.heat_capacity(droplet.temperature, droplet.fractions),
            flow=flow,
            Nu=Nu,
            evaporation_rate=m_dot,
            heat_from_gas=from_gas,
            heat_from_surroundings=from_surroundings,
            heat_of_evaporation=latent,
            heat_to_liquid=from_gas + from_surroundings - latent,
            drag_rate=3.0 * surface.drag_factor * self.drag.function(flow) * stokes / droplet.mass,
        )

    def acceleration(self, now: Exchange) -> list[Real]:
        """By drag, and by gravity less buoyancy."""
        drag = [now.drag_rate * slip for slip in now.droplet.slip]
        if not self.case.has_gravity:
            return drag
        weight = 1.0 - now.gas.density / now.density
        return [a + g * weight for a, g in zip(drag, self.case.gravity)]
