# NAFEMS T2: a bar at 1000 K at one end radiates from the other to surroundings at 300 K. The target is 927 K.
domain:
  interval: [0, 0.1]
define:
  k: 55.563
  emissivity: 0.98
  sigma: 5.67e-8
equation: div(k*grad(T)) = 0
boundary:
  left: T = 1000
  right: flux(T) = emissivity*sigma*(300^4 - T^4)
report:
  probe: T(0.1)
  loss: -integral(flux(T), right)
