# A square patch of tracer spreads in a plate with a hole that absorbs it. With a = 1 this is ordinary diffusion.
domain:
  - rectangle: [0, 0, 2, 1]
  - circle: [1.3, 0.5, 0.2]
    name: hole
    cut: true
define:
  a: 0.5
equation: caputo(u, a) = 0.05*lap(u)
initial: 0.4 < x < 0.8 and 0.3 < y < 0.7
boundary:
  hole: u = 0
time:
  end: 1
  save: [0.01, 0.1]
report:
  peak: u(0.6, 0.5)
  left: integral(u)/0.16
