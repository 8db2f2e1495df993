# Chapter 8: Runge-Kutta methods lose order when the boundary values move. Radau IIA with three stages falls
# from 5 to 4.3, Gauss from 4 to 2.5, SDIRK from 3 and 4 to 2.3. Calahan's scheme and Nørsett's have the same
# rational functions as SDIRK, but a strictly accurate load, and keep their orders.
# With zero boundary values (the second command) little is lost.
# caloric study examples/thomee/08-order-reduction.yaml --refine time --method "radau(2)","radau(3)","gauss(2)","sdirk(2)","sdirk(3)",calahan,"norsett(3)"
# caloric study examples/thomee/08-order-reduction.yaml --refine time --method "radau(2)","gauss(2)","sdirk(2)" --set "define.shape=x*(1 - x)"
domain:
  interval: [0, 1]
define:
  shape: 1
  w: shape*(1 + sin(3*t))
equation: dt(u) - lap(u) = dt(w) - lap(w)
initial: w
exact: w
boundary:
  all: u = w
time:
  end: 1
  steps: 40
mesh:
  size: min(0.04, 1e-3 + 0.3*x*(1 - x))
space:
  order: 6
