"""Lifetime against diameter and gas temperature, as curves and as a map."""

import matplotlib.pyplot as plt
import numpy as np

import spalding as sp

case = sp.Case(
    droplet=sp.Droplet(liquid="n-dodecane", diameter="50 um", temperature="300 K"),
    gas=sp.Gas(temperature="1000 K", velocity="20 m/s"),
)
diameters = np.geomspace(5e-6, 200e-6, 40)
few = sp.sweep(case, {"droplet.diameter": diameters, "gas.temperature": [500, 700, 1000, 2000]})
many = sp.sweep(case, {"droplet.diameter": diameters, "gas.temperature": np.linspace(500, 2000, 40)})
print(many)

figure, (left, right) = plt.subplots(1, 2, figsize=(10.5, 3.7), layout="constrained")
figure.suptitle("n-dodecane from 300 K, in air at 1 atm and 20 m/s")
few.plot(ax=left)
sp.plots.contours(many, ax=right)
figure.savefig("lifetime_curves.png", dpi=150)
