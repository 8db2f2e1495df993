# NAFEMS BMTTA(S) 15(i): a solid cylinder heated on a band. x is the radius. Published: 213.6 °C.
domain:
  rectangle: [0, 0, 0.1, 0.05]
symmetry: cylindrical
define:
  k: 52
equation: div(k*grad(T)) = 0
boundary:
  bottom: T = 0
  x = 0.1 and y >= 0.03: flux(T) = 5e5
# The probe is at the edge of the band, where the gradient is singular.
report:
  probe: T(0.1, 0.03)
