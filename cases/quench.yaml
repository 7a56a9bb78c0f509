# For `spalding spray`: water quenching hot air in a level duct.
droplet: {liquid: water, diameter: 100 um, temperature: 20 °C, velocity: 30 m/s}
gas: {temperature: 800 K, velocity: 10 m/s}
spray:
  sizes: {distribution: rosin-rammler, diameter: 100 um, spread: 2.5}
  loading: 0.1
  duct: true
  until: {evaporated_fraction: 99 %}
