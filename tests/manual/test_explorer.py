"""The explorer's cells, run without a browser."""

import html
import runpy

import matplotlib.pyplot as plt
import pytest
from helpers import ROOT

import spalding as sp

pytest.importorskip("marimo")

SCRIPT = str(ROOT / "examples" / "explorer.py")
CHOSEN = {"liquid": "n-decane", "diameter": 50, "droplet": 300, "air": 800, "pressure": 1, "speed": 10, "humidity": 0}


def explore(**chosen):
    """The page's HTML and its definitions, with the controls set so."""
    outputs, names = runpy.run_path(SCRIPT)["app"].run(defs={"chosen": CHOSEN | {"relative": False} | chosen})
    return "".join(output.text for output in outputs if output is not None), names


@pytest.fixture(scope="module")
def opened():
    return runpy.run_path(SCRIPT)["app"].run()[1]


def test_it_runs_as_a_script_and_leaves_no_figure_open():
    runpy.run_path(SCRIPT, run_name="__main__")
    assert not plt.get_fignums()


def test_it_opens_on_the_default_model_with_no_warning(opened):
    result = opened["result"]
    assert opened["case"].model == sp.Model()
    assert result.stop_reason == "evaporated"
    assert not result.warnings
    assert opened["curve"].lifetime[2] == pytest.approx(result.lifetime, rel=1e-3)


def test_the_menus_are_the_models(opened):
    controls, fields = opened["model"], sp.Model.model_fields
    assert fields.keys() - controls.keys() == {"interior_nodes", "k_ij", "film_weight"}
    for name in ("interior", "mixing", "film"):
        assert tuple(controls[name].options) == fields[name].metadata[0].choices
    for name in controls:
        for value in getattr(controls[name], "options", {}).values():
            sp.Model(**{name: value})


def test_the_download_is_the_case(write):
    _, names = explore(liquid="water", humidity=20, diameter=100, deformation=True)
    case = sp.load_case(write("case.yaml", names["case_file"]))
    assert case == names["case"]
    assert (case.gas.composition, case.model.deformation) == ("air:0.8, H2O:0.2", True)


def test_a_warning_is_shown_with_both_figures():
    page, names = explore(liquid="jet-a")
    assert "made to burn" in names["result"].warnings[0]
    assert "made to burn" in page
    assert page.count("<img") == 2


@pytest.mark.parametrize(
    ("controls", "field"),
    [({"droplet": 500}, "droplet.temperature"), ({"humidity": 50, "relative": True}, "gas.relative_humidity")],
)
def test_a_bad_combination_shows_its_message_and_no_figure(controls, field):
    page, _ = explore(**controls)
    assert f"{field}: " in page
    assert "<img" not in page


def test_a_solver_error_is_shown_as_plain_text(monkeypatch):
    def fail(case):
        raise sp.SolverError("<b>stuck</b>")

    monkeypatch.setattr(sp, "simulate", fail)
    page, _ = explore()
    assert "&lt;b&gt;stuck&lt;/b&gt;" in html.unescape(page)  # a callout escapes what it holds once more
