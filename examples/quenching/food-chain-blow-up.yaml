# Beauregard, Padgett and Parshad, Example 4: the top predator blows up if it breeds fast enough.
# With c = 0.06 it peaks near 70,000 and dies away. Self-diffusion d4 = 0.025 raises the threshold to c = 0.557.
domain:
  rectangle: [0, 0, 1, 1]
define: { c: 1, d4: 0, S: sin(pi*x)*sin(pi*y) }
equation:
  - dt(u) = 0.1*lap(u) + 5*u - 0.5*u^2 - 0.55*u*v/(u + 20)
  - dt(v) = 0.1*lap(v) - 0.75*v + u*v/(u + 13) - 0.25*v*r/(v + 10)
  - dt(r) = lap(0.1*r + d4*r^2) + (c - 1.2/(v + 20))*r^2
initial: { u: 10*S, v: 100*S, r: 100*S }
boundary:
  all: [u = 0, v = 0, r = 0]
time: 12
until: r = inf
tolerance: 1e-3
