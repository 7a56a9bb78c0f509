"""The sensitivity study and sprays."""

import json

import numpy as np
import pytest
from helpers import DECANE, ROOT, changed, run, spalding
from pytest import approx
from scipy import stats
from scipy.integrate import quad

import spalding as sp


def test_the_iclass_study(tmp_path):
    done = spalding("sensitivity", ROOT / "cases/iclass-2021.yaml", "--json", "--plot", tmp_path / "study.png")
    study = json.loads(done.stdout)
    assert study["published"]["drag"]["lifetime"] == 0.16  # so the case file is the built-in study
    assert study["spread"]["drag"]["lifetime"] == approx(0.160, abs=0.02)
    assert study["spread"]["drag"]["relaxation_time"] == approx(0.196, abs=0.03)
    assert study["spread"]["transfer"]["lifetime"] == approx(0.085, abs=0.003)  # an independent script's
    assert np.shape(study["runs"]["lifetime"]) == (4, 4, 4, 3, 4)
    assert (tmp_path / "study.png").stat().st_size > 50_000


def test_a_users_own_sensitivity():
    study = sp.sensitivity(DECANE, drag=["standard", "none"], transfer=["clift"])
    free, held = (run(model__drag=name, model__transfer="clift").lifetime for name in ("standard", "none"))
    assert study.spread["drag"]["lifetime"] == approx((free - held) / ((free + held) / 2))
    assert study.spread["transfer"]["lifetime"] == 0
    assert study.published is None
    assert "The lifetime is from" in str(study)
    assert len(study.plot("drag").axes) == 3


@pytest.mark.parametrize(
    ("sizes", "by_mass"),
    [
        (sp.RosinRammler(diameter="100 um", spread=2.5), stats.weibull_min(2.5, scale=1e-4)),
        (sp.LogNormal(diameter="100 um", spread=1.6), stats.lognorm(np.log(1.6), scale=1e-4)),
    ],
)
def test_a_spray_under_the_d2_law(sizes, by_mass):
    still = changed(gas__velocity=0)
    still = changed(still, droplet__temperature=run(still).final_temperature)
    K, spray = run(still).evaporation_constant, sp.spray(still, sizes, classes=50)
    for fraction in (0.1, 0.5, 0.9):
        t = spray.time_to(fraction)
        left = quad(lambda d, t=t: by_mass.pdf(d) * (1 - K * t / d**2) ** 1.5, (K * t) ** 0.5, 2e-3)[0]
        assert 1 - left == approx(fraction, abs=3e-3)
    assert spray.evaporated_fraction[[0, -1]] == approx([0, 1])
