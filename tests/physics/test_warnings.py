"""A run warns where its model or its liquid is known to be off, and otherwise stays quiet."""

import check_warnings
import numpy as np
import pytest
from helpers import DECANE, ROOT, WATER, changed, droplet, run, says
from pytest import approx

import spalding as sp

ANTOINE = {"form": "antoine", "coefficients": [8.07131, 1730.63, 233.426], "temperature_unit": "degC"}


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"vapour_pressure": ANTOINE}, "contradicts its critical point"),
        ({"vapour_pressure": ANTOINE | {"unit": "kPa"}}, "contradicts its critical point"),
        ({"latent_heat": 40660}, "Clausius-Clapeyron"),
        ({"vapour_pressure": ANTOINE | {"unit": "mmHg"}, "latent_heat": "40.66 kJ/mol"}, None),
    ],
)
def test_a_liquid_is_held_to_its_critical_point_and_to_clausius_clapeyron(fields, words):
    result = run(WATER, droplet__liquid={"base": "water", **fields}, gas__temperature=330)
    assert says(result, "unit") == says(result, words or "") == bool(words)


@pytest.mark.parametrize(
    ("case", "cure"),
    [
        (droplet("water", 1e-4, 500, 573, pressure=40e5, composition="H2O:0.999, N2:0.001"), "far from ideal"),
        (droplet("dodecane", 1e-4, 300, 320, pressure=8e5), "real_gas=True"),
        (droplet("water", 1e-4, 350, 1000, composition="H2O:0.999, N2:0.001"), "film='resolved'"),
        (changed(droplet("water", 3e-3, 293, 300), gravity=1e-9), None),
        (
            droplet("water", 2e-8, 293, 293, {"non_equilibrium": "fuchs-sutugin"}, relative_humidity=0.8),
            "curvature=True",
        ),
    ],
)
def test_an_effect_that_matters_is_named(case, cure):
    result = sp.simulate(case)
    assert len(result.warnings) == says(result, cure or "") == bool(cure)


@pytest.mark.parametrize("name", ["n-decane", "raindrop", "flame-crossing", "lifetime-map", "kerosene"])
def test_ordinary_cases_are_quiet(name):
    assert not sp.simulate(sp.load_case(ROOT / "cases" / f"{name}.yaml")).warnings


def test_the_warnings_follow_what_the_effects_do():
    off, warned = np.transpose([check_warnings.outcome(seed) for seed in range(16)])
    assert (off > 0.15).any()
    assert warned[off > 0.15].all()
    assert not warned[off < 0.02].any()


def test_effects_ranks_what_each_option_changes(tmp_path):
    study = sp.effects(DECANE)
    assert list(study.changes)[:: len(study.changes) - 1] == ["interior", "together"]
    flattened = run(model__deformation=True)
    assert study.changes["deformation"]["lifetime"] == approx(flattened.lifetime / run().lifetime - 1)
    sizes = [abs(change["lifetime"]) for change in study.changes.values()][:-1]
    assert sizes == sorted(sizes, reverse=True)
    assert len(study.plot().axes) == 3
    study.save(tmp_path / "effects.json")
    study.save(tmp_path / "effects.csv")


def test_an_effect_that_gives_a_lifetime_where_there_was_none_comes_first():
    study = sp.effects(
        droplet("dodecane", 2e-5, 363, 900, {"interior": "conduction", "interior_nodes": 5}, pressure=60e5)
    )
    assert (next(iter(study.changes)), study.results["real_gas"].stop_reason) == ("real_gas", "evaporated")
    assert "interior" not in study.changes
