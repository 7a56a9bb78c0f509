"""Measured sizes, as instruments write them."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import spalding as sp
from spalding.studies.sprays.sizes import SizeClasses

EDGES, VOLUMES = np.array([10, 20, 40, 80, 160]), np.array([10, 35, 40, 15])
MIDDLES = np.sqrt(EDGES[:-1] * EDGES[1:])
RANGES = ["10-20", "20-40", "40-80", "80-160"]
ACROSS = "Time,Dv(50),% V (10.000-20.000µm),% V (20.000-40.000µm),% V (40.000-80.000µm),% V (80.000-160.000µm),Span\n"
SETTINGS = "Sample File\tfog\nUnits\tdw/dlogDp\nWeight\tNumber\n"


def read(sizes, columns=None, record=None):
    return SizeClasses(sizes, None, columns, record)


def sauter_mean(bins):
    return 1 / (bins.shares / bins.diameters).sum()


def down(header, *columns):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def assert_the_usual(bins, note=""):
    assert bins.diameters == approx(MIDDLES * 1e-6)
    assert bins.shares == approx(VOLUMES / 100)
    assert sauter_mean(bins) == approx(35.9e-6, abs=0.05e-6)
    assert note in "".join(bins.notes) if note else not bins.notes


TABLES = [
    (down("Lower size (um),Upper size (um),Volume (%)", EDGES[:-1], EDGES[1:], VOLUMES), ""),
    (down("From [µm],To [µm],mass", EDGES[-2::-1], EDGES[:0:-1], VOLUMES[::-1]), ""),
    (down("d_min [um],d_max [um],Count", EDGES[:-1], EDGES[1:], 1e6 * VOLUMES / MIDDLES**3), ""),
    (down("Bin edges [um],Vol %", EDGES, [*VOLUMES, ""]), ""),
    (down("Upper edge [um],wt%", EDGES, ["", *VOLUMES]), ""),
    (down("Size (µm),% Volume In", EDGES, [*VOLUMES, ""]), "read as the edges"),
    (down("Upper size [um],Volume [%]", EDGES[1:], VOLUMES), "10 % of the sizes are only known to be below 20 µm"),
    (down("Lower limit [um],Volume [%]", EDGES[:-1], VOLUMES), "above 80 µm"),
    (down("Size range (um),Volume (%)", RANGES, VOLUMES), ""),
    (down("Bin,Mass fraction", ["10 – 20 µm", "20 to 40 µm", "40um-80um", "0.08-0.16 mm"], VOLUMES / 100), ""),
    (down("Size (um),Volume (%)", ["<20", *RANGES[1:3], ">80"], VOLUMES), "above 80 µm"),
    (down("Size (um),Cumulative volume (%)", EDGES, [0, 10, 45, 85, 100]), ""),
    (down("x [um],Q3 [%]", EDGES, [0, 10, 45, 85, 100]), ""),
    (down("Size (um),% Volume Under", EDGES[1:], [10, 45, 85, 100]), "below 20 µm"),
    (down("d [um],mass oversize", EDGES, [1, 0.9, 0.55, 0.15, 0]), ""),
    (down("d [um],Cum. mass %", EDGES[::-1], [0, 15, 55, 90, 100]), ""),
    (down("d [um],Volume undersize (%)", EDGES[:-1], [0, 10, 45, 85]), "15 % of the sizes are only known to be above"),
    (down("Sieve size [um],% passing", EDGES, [0, 10, 45, 85, 100]), "read as by volume"),
    (down("Size (um),Cumulative volume (%)", RANGES, [10, 45, 85, 100]), ""),
    (down("Size (um),Volume oversize (%)", RANGES, [100, 90, 55, 15]), ""),
    (down("Midpoint (um),Cumulative volume (%)", MIDDLES, [10, 45, 85, 100]), ""),
    (down("d [um],Cumulative count", EDGES, np.r_[0, np.cumsum(1e4 * VOLUMES / MIDDLES**3)]), ""),
    (down("Dp (um),dN/dlogDp (#/cm³)", MIDDLES, VOLUMES / MIDDLES**3), ""),
    (down("Dp (um),dN/dlnDp", MIDDLES, VOLUMES / MIDDLES**3), ""),
    (down("Dp (um),dS/dlog(Dp)", MIDDLES, VOLUMES / MIDDLES), ""),
    (down("Dp (um),dM/dlogDp [µg/m3]", MIDDLES, VOLUMES), ""),
    (down("Size (um),dV/dD", RANGES, VOLUMES / np.diff(EDGES)), ""),
    (down("d [um],Number (%),Volume (%)", MIDDLES, [70, 20, 9, 1], VOLUMES), "'Number (%)' of the sizes is skipped"),
    (down("Bin start [um],Bin end [um],dV/dlogDp", EDGES[:-1], EDGES[1:], VOLUMES), ""),
    (down("d [um],dV/dlogDp", [5, *MIDDLES, 200], ["", *VOLUMES, ""]), "that have no amount are skipped"),
    (down("d [um],Volume (%),Cumulative (%)", MIDDLES, VOLUMES, np.cumsum(VOLUMES)), "are often edges"),
    (down("Bin number,d [um],Volume", [1, 2, 3, 4], MIDDLES, VOLUMES), "'Bin number' of the sizes is skipped"),
]


@pytest.mark.parametrize(("text", "note"), TABLES, ids=lambda text: text.partition("\n")[0])
def test_every_form_gives_the_same_bins_down_across_or_in_memory(write, text, note):
    path = write("bins.csv", text)
    rows = [line.split(",") for line in text.splitlines()]
    across = write("across.csv", "\n".join(map(",".join, zip(*rows, strict=True))))
    for given in (path, pd.read_csv(path), pd.read_csv(path).to_dict("list")):
        assert_the_usual(read(given), note)
    if "Bin number" not in text:
        assert_the_usual(read(across), note)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (ACROSS + "3 Mar 2026 10:15,43.6,10,35,40,15,1.9\n", "skipped: 'Time, Dv(50), Span'"),
        ((ACROSS + "a,43.6,10.0,35,40,15,1.9\n").replace(",", ";").replace(".000", ",0").replace(".", ","), "Span"),
        ((ACROSS + "a,43.6,10,35,40,15,1.9\n").replace(",", ";"), "Span"),
        ("Size (um)  Volume (%)\n10-20  10\n20-40  35\n40-80  40\n80-160  15\n", ""),
        ("Size,Volume\num,%\n10-20,10\n20-40,35\n40-80,40\n80-160,15\nTotal,100\n", "1 row is skipped below the bins"),
    ],
)
def test_pages(write, text, note):
    assert_the_usual(read(write("bins.txt", text, "cp1252")), note)


def test_records_one_below_another():
    assert_the_usual(read({"size [um]": RANGES * 2, "volume": [1, 5, 2, 1, *VOLUMES]}, record=2))


def test_counts_that_only_rise_are_warned_of():
    assert "only rises" in read({"d [um]": [1, 2, 3, 4], "count": [30, 140, 330, 400]}).notes[0]


def test_tables_in_memory():
    assert_the_usual(read({"edges [um]": EDGES, "volume": VOLUMES}))
    assert_the_usual(read({"d [um]": pd.IntervalIndex.from_breaks(EDGES), "volume": VOLUMES}))
    frame = pd.DataFrame([VOLUMES[::-1], VOLUMES], columns=[f"% V ({size}µm)" for size in RANGES])
    assert_the_usual(read(frame, record=2))
    assert_the_usual(read(frame.iloc[1]))


@pytest.mark.parametrize("across", [False, True])
def test_a_mobility_sizer(write, across):
    rows = [["Sample #", 1, 2], ["Diameter Midpoint (nm)", "", ""]]
    rows += [[100, 9, 2000], [200, 9, 5000], [400, 9, 1200], [800, 9, 60], ["Lower Size (nm)", 70, 70]]
    lines = ("\t".join(map(str, row)).rstrip() for row in (zip(*rows, strict=True) if across else rows))
    path = write("scan.txt", SETTINGS + "\n".join(lines))
    assert sauter_mean(read(path, record=2)) == approx(332e-9, abs=0.5e-9)
    assert read(path, "d, dV/dlogDp", 1).shares == approx([0.25] * 4)
    with pytest.raises(sp.CaseError, match=r"has 2 records.*record="):
        read(path)


def test_a_density_is_weighted_by_the_width_of_its_bin():
    d = np.linspace(2, 400, 800)  # evenly spaced, so ever narrower in ln d
    by_number = stats.norm(np.log(20), np.log(1.5)).pdf(np.log(d))
    hatch_choate = 20e-6 * np.exp(2.5 * np.log(1.5) ** 2)
    assert sauter_mean(read({"d [um]": d, "dN/dlogDp": by_number})) == approx(hatch_choate, rel=1e-4)
    assert sauter_mean(read({"d [um]": d, "dN/dDp": by_number / d})) == approx(hatch_choate, rel=1e-4)


SHORT = "Size (um),Volume (%)\n20,3\n40,14\n60,33\n100,66\n150,88\n200,96\n"


def test_columns_say_whether_shares_are_cumulative(write):
    path = write("bins.csv", SHORT)
    assert read(path, "d, cumulative volume").shares == approx(np.array([3, 11, 19, 33, 22, 8, 4]) / 100)
    assert read(path, "d, volume in bin").shares == approx(np.array([3, 14, 33, 66, 88, 96]) / 300)


@pytest.mark.parametrize(
    "table", [{"mass": [0.2, 0.3, 0.5]}, {"volume [%]": [60, 30, 10]}, {"count": [90, 40, 5]}, {"mass": [1, 2, 3]}]
)
def test_shares_that_only_run_one_way_are_bins(table):
    bins = read({"d [um]": [10, 20, 30], **table})
    assert (bins.diameters, bins.notes) == (approx([1e-5, 2e-5, 3e-5]), [])


@pytest.mark.parametrize(
    ("text", "record", "message"),
    [
        (SHORT, None, r"looks cumulative. Is it.*\?.*columns="),
        (SHORT.replace("Volume", "Number"), None, "'cumulative number' or 'number in bin'"),
        ("d [um],mass\n30,0.1\n20,0.6\n10,1\n", None, "looks cumulative"),
        ("d [um],Frequency (%)\n10,30\n20,50\n30,20\n", None, "by volume or by number.*columns="),
        ("10-20 um,20-40 um\n30,70\n", None, "by volume or by number.*columns="),
        ("edges [um],volume\n10,30\n20,50\n30,20\n", None, "lower or upper.*columns="),
        ("d [um],volume undersize\n10,30\n20,50\n30,20\n", None, "does not rise"),
        ("d [um],volume oversize\n10,30\n20,50\n30,90\n", None, "does not fall"),
        ("d [um],volume\n10-30,30\n20-40,70\n", None, "overlap"),
        ("d [um],dN/dlogDp\n10,3\n20,5\n10,2\n30,4\n", None, "a size twice"),
        ("d [um],Volume run 1,Volume run 2\n10,3,4\n20,5,1\n", None, "has 2 records.*--record"),
        ("scan,d [um],volume\n1,10,30\n1,20,70\n2,10,50\n2,20,50\n", None, "has 2 records"),
        ("Units,Odd\nWeight,Number\nMidpoint (nm)\n100,20\n200,50\n400,9\n", None, "not known: 'Odd Number'"),
        (ACROSS + "a,1,10,35,40,15,1\n" * 3, 4, "has 3 records"),
        (ACROSS + "a,1,10,3S5,40,15,1\n", None, "turned.*line 3"),
        ("Size (um),10,20O,40,80\nVolume,1,5,3,1\n", None, "turned.*line 3"),
        ("d [um],volume\n10,30\n20,\n30,20\n", None, "line 3: .*is empty"),
    ],
)
def test_a_doubtful_table_is_refused(write, text, record, message):
    with pytest.raises(sp.CaseError, match=f"bins.csv.*{message}"):
        read(write("bins.csv", text), record=record)


def test_cumulative_percentages_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([None, "Size (um)", "Cumulative volume (%)"])
    for row, cells in enumerate(zip(EDGES.tolist(), [0, 0.1, 0.45, 0.85, 1], strict=True), 2):
        book.active.append([None, *cells])
        book.active.cell(row, 3).number_format = "0.0%"
    book.save(tmp_path / "bins.xlsx")
    assert_the_usual(read(tmp_path / "bins.xlsx"))
