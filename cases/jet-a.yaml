# The Jet A surrogate of combustion studies. It warns that kerosene.yaml evaporates more like the real fuel.
droplet: {liquid: jet-a, diameter: 50 um, temperature: 320 K, velocity: 40 m/s}
gas: {temperature: 800 K, pressure: 3 bar}
model: {interior: effective}
