# A steel pipe with hot water, in insulation that is off centre. Later shapes are painted over earlier ones.
domain:
  - circle: [0, -0.01, 0.08]
    name: insulation
  - circle: [0, 0, 0.04]
    name: steel
  - circle: [0, 0, 0.03]
    name: bore
    cut: true
define:
  k: { steel: 50, insulation: 0.04 }
equation: div(k*grad(T)) = 0
boundary:
  bore: flux(T) = 2000*(90 - T)
  insulation: flux(T) = 10*(15 - T)
report:
  loss: integral(flux(T), bore)
  warmest surface: T(0, 0.07)
  mean in steel: integral(T, steel)/integral(1, steel)
