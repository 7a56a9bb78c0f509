"""The source terms that a CFD code should find, against the droplet's temperature."""

import numpy as np

import spalding as sp

case = sp.Case(
    droplet=sp.Droplet(liquid="n-dodecane", diameter="20 um", temperature="360 K"),
    gas=sp.Gas(temperature="900 K", pressure="5 bar", velocity="20 m/s"),
)
print(sp.rates(case))

table = sp.rates(case, {"droplet.temperature": np.linspace(300, 530, 47), "gas.temperature": [600, 900, 1200]})
table.save("source_terms.csv")
table.plot().savefig("source_terms.png", dpi=150)
