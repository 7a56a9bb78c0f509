"""The rates at a state, against hand calculations, psychrometry and the first point of a run."""

import csv
import json
import math

import numpy as np
import pytest
from helpers import DECANE, ROOT, WATER, cantera_gas, changed, droplet, inert_liquid, says
from pytest import approx
from typer.testing import CliRunner

import spalding as sp
from spalding.cli.all_commands import app
from spalding.studies.rates.result import BY_SPECIES, QUANTITIES

CASE = ROOT / "cases" / "n-decane.yaml"
CASES = {
    "plain": DECANE,
    "resolved": changed(model__film="resolved", model__unsteady_gas=True, model__deformation=True),
    "real gas": changed(model__real_gas=True, gas__temperature=700, gas__pressure=3e6),
    "heated": changed(
        model__radiation={"emissivity": "auto"}, model__fibre={"diameter": 1e-5, "conductivity": 1.4}, gas__pressure=1e5
    ),
    "tiny": changed(WATER, droplet__diameter=5e-8, model__non_equilibrium="fuchs-sutugin", model__curvature=True),
    "lagging": changed(model__non_equilibrium=True, model__unity_lewis=True, model__interior="effective"),
    "blend": changed(droplet__liquid={"heptane": 0.7, "decane": 0.3}, model__mixing="diffusion"),
    "uptake": droplet("ethanol", 1e-4, 285, 300, relative_humidity=0.8),
    "brine": droplet("water", 1e-5, 290, 300, solute={"NaCl": 0.1}, relative_humidity=0.5),
    "table": changed(gas__temperature=sp.Table([0, 1e-3], [900, 1500])),
    "function": changed(gas__temperature=lambda t: 900 + 1e4 * t),
    "vectors": changed(gas__velocity=(3, 4), gravity=(0, -9.81), model__natural_convection=True),
}


def test_against_a_hand_calculation():
    d, T, T_gas, p, u = 1e-4, 420.0, 1500.0, 1e6, 15.0
    now = sp.rates(changed(droplet__temperature=T, model__drag="stokes"))
    liquid, air = sp.get_liquid("decane"), cantera_gas("n-decane", T_gas, p, 0)
    X, W = liquid.vapour_pressure(T) / p, air.molecular_weights[0]
    Y = X * W / (X * W + (1 - X) * air.mean_molecular_weight)
    film, B_M = cantera_gas("n-decane", T + (T_gas - T) / 3, p, 2 * Y / 3), Y / (1 - Y)
    mu, k, c_V = film.viscosity, film.thermal_conductivity, film.partial_molar_cp[0] / W
    D = 1 / np.dot([0.21, 0.79], 1 / film.binary_diff_coeffs[0, 1:])
    Re, Pr, Sc = air.density * u * d / mu, mu * film.cp / k, mu / (film.density * D)

    def modified(Pr, B):
        return 2 + 0.552 * Re**0.5 * Pr ** (1 / 3) / ((1 + B) ** 0.7 * math.log1p(B) / B)

    m_dot, B_T = math.pi * d * film.density * D * modified(Sc, B_M) * math.log1p(B_M), B_M
    for _ in range(50):
        B_T = math.expm1(m_dot * c_V / (math.pi * d * k * modified(Pr, B_T)))
    by_hand = {
        "surface_vapour_fraction": Y,
        "film_density": film.density,
        "film_viscosity": mu,
        "film_conductivity": k,
        "film_heat_capacity": film.cp,
        "film_diffusivity": D,
        "reynolds": Re,
        "evaporation_rate": m_dot,
        "heat_transfer_number": B_T,
        "heat_to_liquid": m_dot * (c_V * (T_gas - T) / B_T - liquid.latent_heat(T)),
        "drag_force": 3 * math.pi * air.viscosity * d * u,
    }
    assert {name: getattr(now, name) for name in by_hand} == approx(by_hand, rel=1e-3)
    assert now.vapour_heat_capacities == approx({"n-decane": c_V}, rel=1e-3)
    assert all(type(getattr(now, name)) is float for name in QUANTITIES)


@pytest.mark.parametrize(("celsius", "humidity", "wet_bulb"), [(20, 0.5, 13.8), (30, 0.5, 22.0), (40, 0.2, 22.0)])
def test_the_psychrometric_wet_bulb(celsius, humidity, wet_bulb):
    """A chart's wet bulb is that of adiabatic saturation, which a droplet has where Le = 1."""
    case = droplet("water", 1e-3, 290, celsius + 273.15, {"unity_lewis": True}, relative_humidity=humidity)
    assert sp.rates(case).wet_bulb_temperature - 273.15 == approx(wet_bulb, abs=0.15)


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_one_state_is_a_runs_first_and_a_batch_agrees(case):
    now, run = sp.rates(case), sp.simulate(case, t_end=1e-9)
    for name in QUANTITIES.keys() & vars(run).keys():
        assert getattr(now, name) == approx(getattr(run, name)[0], rel=1e-8, abs=1e-30), name
    for name, rate in now.species_evaporation_rates.items():
        assert rate == approx(run.species_evaporation_rates[name][0], rel=1e-8, abs=0)
    balanced = sp.rates(case.replace({"droplet.temperature": now.wet_bulb_temperature}))
    assert abs(balanced.heat_to_liquid) < 1e-4 * abs(balanced.heat_from_gas)

    many = sp.rates(case, {"droplet.diameter": case.droplet.diameter * np.linspace(1, 2, 16)})
    for name in QUANTITIES:
        assert getattr(many, name)[0] == approx(getattr(now, name), rel=1e-4, abs=1e-30), name
    for name in BY_SPECIES:
        assert {part: v[0] for part, v in getattr(many, name).items()} == approx(getattr(now, name), rel=1e-4, abs=0)


def test_the_drag_is_along_the_slip_and_leaves_out_gravity():
    vector = sp.rates(changed(droplet__velocity=(0, 0, 12), gas__velocity=(9, 0, 0), gravity=(0, 0, -9.81)))
    assert vector.drag_force == approx(sp.rates(DECANE).drag_force * np.array([0.6, 0, -0.8]))
    mixed = sp.rates(DECANE, {"gas.velocity": [15, (0, 15)]})
    assert mixed.drag_force == approx(sp.rates(DECANE).drag_force * np.eye(2))


def test_the_wet_bulb_is_the_first_change_of_sign_or_nan():
    """Past the critical pressure, Q_L may be positive at both ends with a root between."""
    gases, case = np.linspace(500, 1500, 600), changed(gas__pressure=4e6)
    found, T = sp.rates(case, {"gas.temperature": gases}), np.linspace(400, 617.5, 436)
    scan = sp.rates(case, {"gas.temperature": gases[::20], "droplet.temperature": T}).heat_to_liquid < 0
    first = np.where(scan.any(axis=1), T[scan.argmax(axis=1)] - 0.25, np.nan)
    assert np.isnan(first).any()
    assert (scan.any(axis=1) & ~scan[:, -1]).any()
    assert found.wet_bulb_temperature[::20] == approx(first, abs=0.26, nan_ok=True)
    none = found.warnings["there is no wet-bulb temperature below the critical point"]
    assert none == np.isnan(found.wet_bulb_temperature).sum()


def test_a_wet_bulb_close_to_boiling_is_found():
    case = changed(model__non_equilibrium=True, gas__pressure=2e4, gas__temperature=530, droplet__diameter=2.68e-7)
    T = sp.rates(case).wet_bulb_temperature
    colder, hotter = sp.rates(case, {"droplet.temperature": [T - 1e-3, T + 1e-3]}).heat_to_liquid
    assert colder > 0 > hotter


def test_a_liquid_that_cannot_evaporate_balances_at_the_gas_temperature():
    assert sp.rates(droplet(inert_liquid(), 1e-4, 300, 450)).wet_bulb_temperature == approx(450, abs=1e-4)


@pytest.mark.parametrize("count", [2, 20])
def test_invalid_states_are_nan_and_counted_once(count):
    axes = {"droplet.temperature": [300, 600, -5], "gas.velocity": np.linspace(100, 200, count)}
    with pytest.warns(sp.RangeWarning) as caught:
        found = sp.rates(DECANE, axes)
    assert len(caught) == 1
    assert f"in {count} of {3 * count} states, the Weber number" in str(caught[0].message)
    assert f"{2 * count} of {3 * count} states are invalid" in str(caught[0].message)
    assert (list(found.error[0]), "boiling" in found.error[1, 0]) == ([""] * count, True)
    for values in (*(getattr(found, name) for name in QUANTITIES), found.species_evaporation_rates["n-decane"]):
        assert np.isfinite(values[0]).all()
        assert np.isnan(values[1:]).all()


def test_every_state_may_be_invalid():
    found = sp.rates(DECANE, {"droplet.liquid": ["treacle"]})
    assert np.isnan(found.drag_force[0])
    assert "treacle" in repr(found)
    assert found.plot().axes


def test_liquids_and_laws_as_axes():
    axes = {"droplet.liquid": ["water", "decane"], "model.drag": ["stokes", "standard"], "gas.velocity": range(16)}
    found, alone = sp.rates(DECANE, axes), sp.rates(DECANE)
    assert found.shape == (2, 2, 16)
    assert found.drag_force[1, 1, 15] == approx(alone.drag_force, rel=1e-4)
    assert (found.species_evaporation_rates["water"][1] == 0).all()
    assert found.species_evaporation_rates["water"][0] == approx(found.evaporation_rate[0], abs=0)
    assert len(found.plot(x="gas.velocity").axes[0].lines) == 4


def test_warnings_are_those_of_the_state():
    assert not sp.rates(DECANE).warnings
    assert says(sp.rates(changed(WATER, droplet__diameter=5e-8)), "fuchs-sutugin")
    assert says(sp.rates(droplet("water", 1e-4, 280, 275)), "at the wet-bulb temperature, the droplet's temperature")


@pytest.mark.parametrize(
    ("arguments", "field"),
    [({"axes": {"gas.temprature": [1]}}, "gas.temprature"), ({"axes": {}}, "axes"), ({"paired": True}, "paired")],
)
def test_bad_input(arguments, field):
    with pytest.raises(sp.CaseError, match=f"^{field}: "):
        sp.rates(DECANE, **arguments)


@pytest.mark.parametrize("count", [0, 3, 40])
def test_summaries_fit_and_results_are_saved(count, tmp_path):
    found = sp.rates(CASES["vectors"], {"droplet.temperature": np.linspace(300, 540, count)} if count else None)
    assert max(len(line) for line in repr(found).splitlines() if not line.startswith("Warning")) <= 80
    for name in ("a.csv", "a.json", "a.npz"):
        found.save(tmp_path / name)
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text("utf-8").splitlines()))
    assert [float(row["drag_force.y [N]"]) for row in rows] == list(np.ravel(found.drag_force[..., 1]))
    assert json.loads((tmp_path / "a.json").read_text("utf-8"))["nusselt"] == np.array(found.nusselt).tolist()


def test_the_command(write):
    def command(*arguments):
        done = CliRunner().invoke(app, ["rates", *map(str, arguments), "--json"])
        return done.exit_code, json.loads(done.stdout)["evaporation_rate"]

    rate = approx(sp.rates(DECANE).evaporation_rate, rel=1e-9, abs=0)
    assert command(CASE) == (0, rate)
    rows = write("rows.csv", "300\n600\n")
    assert command(CASE, "--rows", rows, "--columns", "T_droplet [K]") == (1, [rate, None])
    swept = write("case.yaml", CASE.read_text("utf-8") + "sweep: {gas.velocity: [15, 15]}\n")
    assert command(swept) == (0, [rate, rate])
