"""The sensitivity study."""

import json

import numpy as np
from helpers import DECANE, ROOT, run, spalding
from pytest import approx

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
