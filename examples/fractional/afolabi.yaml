# Afolabi, Biala, Iyiola, Khaliq and Wade (2023), Example 1: fractional in time and in space. Lumped linear
# elements give their three-point Laplacian. At t = 1 the product trapezoidal rule has order min(2, grading·(1 + a)).
# Their Table 1 has a = 0.4 and 0.8, with the gradings 8/(3a + 5) and 8/(3a + 3).
# caloric study examples/fractional/afolabi.yaml --refine time
domain:
  interval: [0, 1]
define:
  a: 0.4
equation: caputo(u, a) = -fraclap(u, 0.6)
initial: x^2*(1 - x)^2
boundary:
  all: u = 0
mesh:
  cells: 1000
space:
  mass: lumped
time:
  end: 1
  method: product-trapezoid
  steps: 10
  grading: 8/(3*a + 3)
report:
  middle: u(0.5)
