# NAFEMS T3: a steel wall whose surface temperature follows a sine. Published: 36.6 °C.
domain:
  interval: [0, 0.1]
define:
  k: 35
  rho: 7200
  c: 440.5
equation: rho*c*dt(T) = div(k*grad(T))
boundary:
  left: T = 0
  right: T = 100*sin(pi*t/40)
time:
  end: 32
  save: 1
report:
  probe: T(0.08)
