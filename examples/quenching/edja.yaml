# Edja, N'Guessan, Koua and Touré (2019): two fields drain through one end. With these exponents u quenches alone.
# v does with m, p, q, n = 0.5, 1, 2, 0.5, and both do with 0.3, 2, 2, 0.3.
domain:
  interval: [0, 1]
define: { m: 1, p: 2.5, q: 0.5, n: 1 }
equation:
  - dt(u) = lap(u)
  - dt(v) = lap(v)
initial: 1 + 4/pi*sin(pi*x/2)
boundary:
  left:
    - flux(u) = -u^(-m) - v^(-p)
    - flux(v) = -u^(-q) - v^(-n)
until: [u = 0, v = 0]
tolerance: 1e-6
