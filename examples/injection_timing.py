"""How late can iso-octane be injected, for 90 % of a droplet to be vapour by the spark?"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import spalding as sp

SPARK = -15  # degrees after top dead centre

case = sp.load_case(Path(__file__).parent.parent / "cases" / "engine.yaml").replace({"model.real_gas": True})
angles, sizes = np.linspace(-180, SPARK - 1, 42), np.linspace(10e-6, 60e-6, 26)
grid = sp.sweep(case, {"gas.engine.injection": angles, "droplet.diameter": sizes}, until={"crank_angle": SPARK})
vapour = 100 * (1 - grid.final_mass_fraction)

for size, share in zip(sizes[::5], vapour.T[::5], strict=True):
    latest = np.interp(90, share[::-1], angles[::-1], right=np.nan)
    print(f"{1e6 * size:.0f} µm:", "no injection is early enough" if np.isnan(latest) else f"inject by {latest:.0f}°")

figure = Figure(figsize=(6, 3.8), layout="constrained")
ax = figure.subplots()
shading = ax.contourf(angles, 1e6 * sizes, vapour.T, levels=np.arange(0, 101, 10))
ax.clabel(ax.contour(angles, 1e6 * sizes, vapour.T, levels=[90], colors="black"), fmt="%g %%")
ax.set(xlabel="injection (° after top dead centre)", ylabel="diameter (µm)", title="Iso-octane at 1500 rpm")
figure.colorbar(shading, label=f"vapour by the spark at {SPARK}° (%)")
figure.savefig("injection-timing.png", dpi=100)
