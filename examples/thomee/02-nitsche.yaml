# Nitsche's method (Thomée 2006, chapter 2): the elements obey no boundary condition, and the form imposes it.
# On the disc with curved Pk, expect order k + 1 in L2 and k in H1: here 3 and 2, and 4 and 3 with space.order=3.
# With --set space.penalty=0.1 the form is not positive definite, and the problem is refused.
# caloric study examples/thomee/02-nitsche.yaml --refine space --levels 3
domain:
  circle: [0, 0, 1]
define:
  j: 2.404825557695773 # the first zero of J0
  w: exp(-j^2*t)*besselj(0, j*sqrt(x^2 + y^2))
equation: dt(u) = lap(u)
initial: w
exact: w
boundary:
  all: u = 0
time: { end: 0.1, method: radau(4), steps: 8 }
mesh: { size: 0.3 }
space: { method: nitsche, order: 2 }
report:
  centre: u(0, 0)
  loss: -integral(flux(u), all)
