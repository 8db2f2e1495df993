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
# Small cells at the corner where the two conditions meet.
mesh:
  size: 0.002 + 0.1*sqrt((x - 0.6)^2 + y^2)
space:
  order: 3
report:
  probe: T(0.6, 0.2)
  heat: integral(flux(T), bottom)
