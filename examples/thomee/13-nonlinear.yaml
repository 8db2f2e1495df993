# Chapter 13: a conductivity that depends on u. Extrapolating it keeps Crank-Nicolson's order 2; lagging it does not.
# caloric study examples/thomee/13-nonlinear.yaml --refine time --method imex-euler,picard-euler,extrapolated-cn,predictor-corrector,lagged-cn
domain:
  interval: [0, 1]
define:
  w: exp(-t)*sin(pi*x)
  g: dt(w) - div((1 + w^2)*grad(w)) - w + w^3
equation: dt(u) - div((1 + u^2)*grad(u)) = u - u^3 + g
initial: w
exact: w
boundary:
  all: u = 0
time:
  end: 1
  method: extrapolated-cn
  steps: 20
mesh:
  cells: 16
space:
  order: 5
