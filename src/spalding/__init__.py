"""Spalding: one evaporating droplet, by the Abramzon-Sirignano film model.

The examples in the docstrings assume `import spalding as sp`, `import numpy as np` and
`case = sp.load_case("cases/n-decane.yaml")`: a 100 µm droplet in air at 1500 K and 10 bar.

Examples
--------
>>> str(sp.simulate(case).stop_reason)
'evaporated'
"""

import lazy_loader

# The public names are listed in __init__.pyi. Each is imported when first used, so that the correlations
# come without Cantera and the command line starts quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
