"""A blend's property table for another code, with its bubble point."""

import spalding as sp

table = sp.property_table({"n-heptane": 0.7, "n-decane": 0.3}, start="280 K", stop="480 K", pressure="5 bar")
print(table)
table.save("liquid_properties.csv")
table.plot().savefig("liquid_properties.png", dpi=150)
