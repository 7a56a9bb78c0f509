# The standard diesel condition (ECN Spray A), for one droplet. An ideal gas gives it no lifetime.
droplet: {liquid: n-dodecane, diameter: 20 um, temperature: 363 K}
gas: {temperature: 900 K, pressure: 60 bar, composition: N2}
model: {real_gas: true}
