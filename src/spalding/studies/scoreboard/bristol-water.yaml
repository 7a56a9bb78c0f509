# Still nitrogen at 1 atm is assumed. The diameter is extrapolated to time 0, and K hardly depends on it.
droplet: {liquid: water, diameter: 50.6 um, temperature: 20 degC}
gas: {temperature: 20 degC, composition: N2}

validation:
  title: The Bristol water drops, levitated in dry gas
  source: University of Bristol, electrodynamic balance; the data are from the SADKAT project (tranqui/sadkat).
  laboratory: Bristol
  apparatus: {held: true}
  note: K is the slope of the median of 51 drops.
  checks:
    - label: water
      quantity: evaporation_constant
      unit: um^2/s
      relative: true
      rows: [[1202]]
      pin: {plain: 1, full: 1}
