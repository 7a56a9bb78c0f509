"""One droplet on a web page, with sliders. It needs the explorer extra: marimo run examples/explorer.py."""

import marimo

__generated_with = "0.26.1"
app = marimo.App(width="full", app_title="Spalding explorer")

with app.setup:
    import base64
    import html
    import io
    import warnings

    import marimo as mo
    import matplotlib.pyplot as plt
    from ruamel.yaml import YAML

    import spalding as sp

    warnings.simplefilter("ignore", sp.RangeWarning)  # the page shows them instead


@app.function
def plain(text, wrap=True):
    """Text as it is, never read as Markdown or HTML."""
    style = f"font-size: 0.8rem; white-space: {'pre-wrap' if wrap else 'pre'}"
    return mo.Html(f'<pre style="{style}">{html.escape(str(text))}</pre>')


@app.function
def report(outcome):
    """What a result or a sweep prints, with its warnings set apart."""
    summary, *notes = str(outcome).split("\nWarning: ")
    return [plain(summary, wrap=False), *(mo.callout(plain(note), kind="warn") for note in notes)]


@app.function
def row(figure, alt, *beside):
    """A figure with things beside it. It is closed, or every move of a slider would leave one behind."""
    plt.close(figure)
    figure.savefig(png := io.BytesIO(), format="png", dpi=150)
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    image = mo.image(source, alt=alt, width=round(75 * figure.get_figwidth()), style={"max-width": "100%"})
    return mo.hstack([image, mo.vstack(beside).style(width="min-content")], justify="start", wrap=True, gap=1)


@app.cell
def _():
    # Every control reports here. A mo.ui.dictionary would keep only the last of the changes made during a run.
    last_change, changed = mo.state(None)

    def slider(label, value, **span):
        look = {"show_value": True, "full_width": True, "debounce": True}
        return mo.ui.slider(label=label, value=value, on_change=changed, **span, **look)

    def menu(name, options, value=None):
        return mo.ui.dropdown(options, value or next(iter(options)), label=name.replace("_", " "), on_change=changed)

    return changed, last_change, menu, slider


@app.cell
def _(changed, menu, slider):
    conditions = {
        "liquid": menu("liquid", [*sp.liquids(), *sp.surrogates()], "n-decane"),
        "diameter": slider("diameter (µm)", 50, steps=[1, 2, 5, 10, 20, 30, 50, 70, 100, 200, 500, 1000, 2000]),
        "droplet": slider("droplet temperature (K)", 300, start=220, stop=600, step=5),
        "air": slider("air temperature (K)", 800, start=250, stop=2000, step=10),
        "pressure": slider("pressure (bar)", 1, steps=[0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 40, 60, 100]),
        "speed": slider("air speed (m/s)", 10, steps=[0, 0.1, 0.5, 1, 2, 5, 10, 15, 20, 30, 50, 100]),
        "humidity": slider("humidity (%)", 0, start=0, stop=100),
        # Hot air cannot be saturated, so the mole fraction of water comes first.
        "relative": mo.ui.radio({"by mole": False, "relative": True}, "by mole", inline=True, on_change=changed),
    }
    mo.sidebar([mo.md("## Spalding"), *conditions.values()], width="280px")
    return (conditions,)


@app.cell
def _(changed, menu):
    _menus = {
        "drag": list(sp.correlations.laws("drag")),
        "transfer": list(sp.correlations.laws("transfer")),
        "interior": ["uniform", "conduction", "effective"],
        "mixing": ["uniform", "diffusion", "effective"],
        "film": ["reference", "resolved"],
        "non_equilibrium": {"none": False, "langmuir-knudsen": True, "fuchs-sutugin": "fuchs-sutugin"},
        "radiation": {"none": None, "from walls": {"emissivity": "auto"}},
        "fibre": {"none": None, "quartz, 10 µm": {"diameter": "10 um", "conductivity": 1.4}},
    }
    model = {name: menu(name, options) for name, options in _menus.items()}
    for _name, _default in sp.Model():
        if isinstance(_default, bool) and _name not in model:
            model[_name] = mo.ui.switch(_default, label=_name.replace("_", " "), on_change=changed)
    mo.hstack(list(model.values()), justify="start", wrap=True, gap=1)
    return (model,)


@app.cell
def _(conditions, last_change, model):
    last_change()
    chosen = {name: control.value for name, control in (conditions | model).items()}
    return (chosen,)


@app.cell
def _(chosen):
    # The case as plain data, so that what is run is what is downloaded.
    settings = {
        "droplet": {
            "liquid": chosen["liquid"],
            "diameter": f"{chosen['diameter']:g} um",
            "temperature": f"{chosen['droplet']:g} K",
        },
        "gas": {
            "temperature": f"{chosen['air']:g} K",
            "pressure": f"{chosen['pressure']:g} bar",
            "velocity": f"{chosen['speed']:g} m/s",
        },
        "model": {name: chosen[name] for name, default in sp.Model() if chosen.get(name, default) != default},
    }
    if (_water := chosen["humidity"]) and chosen["relative"]:
        settings["gas"]["relative_humidity"] = f"{_water} %"
    elif _water:
        settings["gas"]["composition"] = f"air:{100 - _water}%, H2O:{_water}%"
    return (settings,)


@app.cell
def _(settings):
    try:
        case = sp.Case(**settings)
        result, problem = sp.simulate(case), None
    except (sp.CaseError, sp.SolverError) as error:
        case, result, problem = None, None, mo.callout(plain(error), kind="danger")
    problem
    return case, result


@app.cell
def _(result, settings):
    mo.stop(result is None)
    YAML().dump(settings, _text := io.StringIO())
    case_file = _text.getvalue()
    _download = mo.download(case_file.encode(), "case.yaml", mimetype="application/yaml", label="Download the case")
    row(result.plot(), "The droplet's histories", *report(result), _download.left())
    return


@app.cell
def _(case):
    # Last, since it takes longest: the histories show while it runs.
    mo.stop(case is None)
    _diameters = [case.droplet.diameter * factor for factor in (0.25, 0.5, 1, 2, 4)]
    curve = sp.sweep(case, {"droplet.diameter": _diameters}, progress=False)
    row(curve.plot(), "Lifetime against diameter", *report(curve))
    return


if __name__ == "__main__":
    app.run()
