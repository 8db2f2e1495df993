# Huang and Stynes (2020), Example 2: P1 on the square. With their cells, the largest H1 error over time is that
# of the mesh, about 6.98/cells (Tables 5 and 6).
# caloric study examples/fractional/huang-stynes-2.yaml --refine both --levels 3 --errors max
domain:
  rectangle: [0, 0, 1, 1]
define:
  a: 0.8
  phi: sin(pi*x)*sin(pi*y)
equation: caputo(u, a) - lap(u) = (gamma(1 + a) + 2*pi^2*(1 + t^a))*phi
initial: phi
exact: (1 + t^a)*phi
boundary:
  all: u = 0
time:
  end: 1
  method: l1
  steps: 10
mesh:
  cells: 16
space:
  order: 1
