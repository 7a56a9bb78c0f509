# Jet A, with conduction and circulation inside the droplet.
droplet: {liquid: kerosene, diameter: 50 um, temperature: 320 K, velocity: 40 m/s}
gas: {temperature: 800 K, pressure: 3 bar}
model: {interior: effective}
