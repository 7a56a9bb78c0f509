"""How much a water spray cools hot air, and how much of it evaporates, at three loadings."""

import matplotlib.pyplot as plt

import spalding as sp

case = sp.Case(
    droplet=sp.Droplet(liquid="water", diameter="30 um", temperature="20 degC"), gas=sp.Gas(temperature="200 degC")
)
sizes = sp.RosinRammler(sauter_mean="30 um", spread=3)

figure, axes = plt.subplots(2, 2, figsize=(9.4, 6.2), layout="constrained")
figure.suptitle("Water with a Sauter mean of 30 µm, in air at 200 °C")
for loading in (0.02, 0.04, 0.08):
    spray = sp.spray(case, sizes, loading=loading, classes=30, t_end="0.4 s")
    print(spray)
    spray.plot(ax=axes, label=f"{loading} kg/kg")
figure.savefig("spray_cooling.png", dpi=150)
