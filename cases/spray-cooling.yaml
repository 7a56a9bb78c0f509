# For `spalding spray`: water cooling hot air.
droplet: {liquid: water, diameter: 30 um, temperature: 20 °C}
gas: {temperature: 200 °C}
spray:
  sizes: {distribution: rosin-rammler, sauter_mean: 30 um, spread: 3}
  loading: 0.04
