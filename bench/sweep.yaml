# The plate of the README, with its conductivity and the radius of its pipe as parameters.
domain:
  - rectangle: [0, 0, 2, 1]
  - circle: [1, 0.5, r]
    name: pipe
    cut: true
define:
  k: 0.1
  r: 0.2
equation: dt(u) = div(k*grad(u))
initial: 20
boundary:
  pipe: u = 100
  right: flux(u) = 5*(20 - u)
time:
  end: 2
  save: 0.1
report:
  corner: u(2, 1)
  loss: -integral(flux(u), right)
