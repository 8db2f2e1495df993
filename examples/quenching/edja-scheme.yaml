# Edja, N'Guessan, Koua and Touré (2019), Table 2: 0.13630655 for I = 16 nodes.
# m, p, q, n are 0.5, 1, 2, 0.5 in Table 1, and 0.3, 2, 2, 0.3 in Table 3.
domain:
  interval: [0, 1]
define: { I: 16, h: 1/(I - 1), m: 1, p: 2.5, q: 0.5, n: 1 }
equation: [dt(u) = lap(u), dt(v) = lap(v)]
initial: 1 + 4/pi*sin(pi*x/2)
boundary:
  left: [flux(u) = -u^(-m) - v^(-p), flux(v) = -u^(-q) - v^(-n)]
until: [u = 0, v = 0]
time:
  method: imex-euler
  step: h^2*min(min(u)^(m + 1), min(u)^(q + 1), min(v)^(p + 1), min(v)^(n + 1))
mesh: { cells: I - 1 }
space: { mass: lumped }
