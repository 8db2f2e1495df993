# NAFEMS: a hollow cylinder heated on part of its bore. x is the radius. Published: 332.97 K.
domain:
  rectangle: [0.02, 0, 0.1, 0.14]
symmetry: cylindrical
define:
  k: 52
equation: div(k*grad(T)) = 0
boundary:
  bottom, top, right: T = 273.15
  x = 0.02 and 0.04 <= y <= 0.1: flux(T) = 5e5
report:
  probe: T(0.04, 0.04)
  power: -integral(flux(T), bottom) - integral(flux(T), top) - integral(flux(T), right)
