# NAFEMS T4: a plate held at 100 °C below, and cooled by air at 0 °C on two sides. Published: 18.25 °C.
domain:
  rectangle: [0, 0, 0.6, 1]
define:
  k: 52
  h: 750
equation: div(k*grad(T)) = 0
boundary:
  bottom: T = 100
  right, top: flux(T) = h*(0 - T)
report:
  probe: T(0.6, 0.2)
  heat: integral(flux(T), bottom)
