# Li and Wong (2022), Example 2 and Table 4: coefficients in x and t, with the scale z = t^p. For p = 1 the
# solution is c*sin(pi*x).
# caloric study examples/fractional/li-wong-2.yaml --refine time
domain:
  interval: [0, 1]
define:
  a: 0.5
  p: 2
  k: 2 - cos(x*t)
  q: 1 - sin(x*t)
  c: t^(3 + a) + t^2 + 1
  f: (gamma(4 + a)*t^3/6 + 2*t^(2 - a)/gamma(3 - a) + c*(pi^2*k + q))*sin(pi*x) - pi*t*c*sin(x*t)*cos(pi*x)
equation: caputo(u, a, t^p, 1) = div(k*grad(u)) - q*u + f
initial: sin(pi*x)
boundary:
  all: u = 0
time:
  end: 1
  method: l1
  steps: 40
mesh:
  cells: 200
space:
  mass: lumped
