"""Does a drop that is coughed out 2 m above the floor dry before it lands? Wells's curve, at four humidities."""

import numpy as np
from scipy.optimize import brentq

import spalding as sp

case = sp.Case(
    droplet=sp.Droplet(liquid="water", diameter="100 um", temperature="33 degC"),
    gas=sp.Gas(temperature="18 degC"),
    gravity=[0, -9.81],
)
humidities = [0, 0.5, 0.7, 0.9]


def spare_height(diameter, humidity):
    return 2 - sp.simulate(case.replace({"droplet.diameter": diameter, "gas.relative_humidity": humidity})).distance


for humidity in humidities:
    largest = brentq(spare_height, 3e-5, 2e-4, args=(humidity,), xtol=1e-7)
    print(f"At {humidity:.0%} humidity, drops up to {largest * 1e6:.0f} µm dry in the air")

axes = {"droplet.diameter": np.linspace(1e-5, 2e-4, 96), "gas.relative_humidity": humidities}
sp.sweep(case, axes, until={"y": "-2 m"}).plot("end_time").savefig("wells_curve.png", dpi=150)
