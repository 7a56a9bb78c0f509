# Iso-octane injected into a motored cylinder during its compression stroke. Crank angles are after top dead centre.
droplet: {liquid: iso-octane, diameter: 20 um, temperature: 320 K}
gas:
  temperature: 330 K  # these two are at the reference angle, which by default is -180
  pressure: 1 bar
  engine: {rpm: 1500, compression_ratio: 10, injection: -90}
