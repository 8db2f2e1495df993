# Boni and Kouakou (2008): a factor outside the Laplacian, and a potential. For eps = 0 the time is 1/24.
domain:
  interval: [0, 1]
define:
  eps: 1
  a: 2 - eps*sin(pi*x)
  b: 3 - eps*(x^2 + 1)
equation: dt(u) = a*lap(u) - b/u
initial: (2 + eps*cos(pi*x))/4
until: u = 0
tolerance: 1e-6
