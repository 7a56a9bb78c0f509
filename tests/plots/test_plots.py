import io

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import DECANE, WATER, run
from matplotlib.legend import Legend
from pytest import approx

import spalding as sp


def test_a_history_has_readable_units():
    result = run()
    axes = result.plot().axes
    assert [ax.get_ylabel() for ax in axes] == [
        "d²/d₀²",
        "temperature (K)",
        "velocity (m/s)",
        "evaporation rate (µg/s)",
    ]
    assert axes[0].get_xlabel() == "time (ms)"
    assert axes[0].lines[0].get_xydata()[-1] == approx([result.lifetime * 1e3, 0])


def test_later_curves_keep_the_axes_unit():
    figure, ax = plt.subplots()
    slow = run(WATER)
    assert run().plot("diameter", ax=ax) is slow.plot("diameter", ax=ax) is figure
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("time (ms)", "diameter (µm)")
    assert ax.lines[1].get_xdata()[-1] == approx(slow.lifetime * 1e3)


def test_blends_and_several_results():
    figure = sp.plots.history({"$\\pure$": run(), "blend": run(droplet__liquid={"heptane": 0.5, "decane": 0.5})})
    assert [line.get_label() for line in figure.axes[4].lines][1:] == ["blend, n-heptane", "blend, n-decane"]
    figure.savefig(io.BytesIO())  # a label is text, not mathematics


def test_the_radial_profile():
    result = run(model__interior="conduction", model__interior_nodes=10)
    (line,) = sp.plots.profile(result, ["1 ms"]).axes[0].lines
    assert line.get_xydata()[-1] == approx([1, result.at(1e-3).surface_temperature])


def test_curves_and_contours():
    grid = sp.sweep(DECANE, {"droplet.diameter": np.geomspace(1e-5, 2e-4, 8), "gas.temperature": [600, 1500]})
    (ax,) = grid.plot().axes
    assert (ax.get_xscale(), ax.get_yscale(), ax.get_xlabel()) == ("log", "log", "droplet diameter (µm)")
    assert [line.get_label() for line in ax.lines] == ["600 K", "1500 K"]
    assert ax.lines[1].get_ydata() == approx(grid.lifetime[:, 1] * 1e3)
    assert len(grid.plot("final_temperature", x="gas.temperature").axes[0].lines) == 8
    assert sp.plots.contours(grid).axes[1].get_ylabel() == "lifetime (ms)"


def test_an_axis_of_names_and_paired_rows():
    rows = sp.sweep(DECANE, {"droplet.liquid": ["water", "decane"], "gas.temperature": [600, 900]}, paired=True)
    assert rows.plot().axes[0].lines[0].get_linestyle() == "None"
    with pytest.raises(sp.CaseError, match="two numeric axes"):
        sp.plots.contours(rows)


def test_the_laws_figure_has_every_law():
    labels = [line.get_label() for line in sp.plots.laws(B=1).axes[1].lines[::2]]
    assert labels == list(sp.correlations.laws("transfer"))


def texts(figure):
    return [text.get_text() for legend in figure.findobj(Legend) for text in legend.get_texts()]


def test_a_figure_says_what_it_is_of():
    figure = run().plot()
    assert figure.get_suptitle() == "n-decane, 100 µm, from 300 K; in air at 1500 K, 10 bar, 15 m/s"
    assert [ax.get_title("left") for ax in figure.axes] == ["(a)", "(b)", "(c)", "(d)"]
    assert "1500 K" not in sp.plots.history([run(), run(gas__temperature=900)]).get_suptitle()


def test_an_empty_panel_is_left_out_unless_axes_are_given_for_it():
    still = run(gas__velocity=0)
    assert "velocity (m/s)" not in [ax.get_ylabel() for ax in still.plot().axes]
    assert still.plot(ax=plt.subplots(2, 2)[1]).axes[2].get_ylabel() == "velocity (m/s)"


def test_a_case_with_vectors_plots_its_path():
    result = run(gas__velocity=[15, 0, 0], droplet__velocity=[0, 0, 20])
    ax = result.plot().axes[-1]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("x (mm)", "z (mm)")
    assert ax.lines[0].get_xydata()[-1] == approx(1e3 * result.position[-1, [0, 2]])
    with pytest.raises(sp.CaseError, match="needs a case with vectors"):
        run().plot("path")


def test_a_run_that_stops_is_marked_and_no_label_is_lost():
    figure = sp.plots.history({"_whole": run(), "cut": sp.simulate(DECANE, t_end="2 ms")}, "diameter")
    (ax,) = figure.axes
    assert set(texts(figure)) == {"_whole", "cut", "stopped: time-limit"}
    assert ax.collections[0].get_offsets()[0].tolist() == approx(ax.lines[1].get_xydata()[-1])
    assert ax.lines[0].get_linestyle() != ax.lines[1].get_linestyle()
    figure.draw_without_rendering()
    assert not ax.get_legend().get_window_extent().overlaps(ax.get_window_extent())


def test_lifetime_curves_mark_the_cases_with_no_lifetime():
    axes = {"droplet.liquid": ["water", "n-heptane"], "gas.pressure": ["60 bar", "80 bar"]}
    figure = sp.sweep(DECANE, axes).plot()
    assert figure.axes[0].get_xlabel() == "gas pressure (bar)"
    assert texts(figure) == ["water", "no lifetime: critical"]
    assert figure.axes[0].collections[0].get_offsets()[:, 0].tolist() == [60, 80]


def test_contours_are_solid_and_labelled():
    grid = sp.sweep(DECANE, {"droplet.diameter": np.geomspace(5e-6, 2e-4, 8), "gas.temperature": [600, 1500]})
    ax = sp.plots.contours(grid).axes[0]
    assert {"0.5", "5"} <= {text.get_text() for text in ax.texts}
    assert not any(dashes for _, dashes in ax.collections[1].get_linestyles())


def test_sprays_that_share_axes_show_the_same_quantity():
    water, fuel = (sp.spray(case, "20 um", loading=0.002) for case in (WATER, DECANE))
    axes = fuel.plot().axes
    water.plot(ax=axes)
    assert axes[3].get_ylabel() == "vapour mass fraction"
    assert axes[3].lines[1].get_ydata()[0] == water.vapour_mass_fraction[0]
    assert water.plot().axes[3].get_ylabel() == "relative humidity"
