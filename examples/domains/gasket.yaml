# A gasket from an SVG drawing, whose ids name the materials. Steam in the bore heats it, and air cools its rim.
domain:
  file: ../../meshes/gasket.svg
  scale: 0.001
define:
  k: { ring: 15, sheet: 0.3 }
  c: { ring: 3.9e6, sheet: 1.8e6 }
equation: c*dt(T) = div(k*grad(T))
initial: 20
boundary:
  sheet: flux(T) = 10*(20 - T)
  ring: T = 120
time: 1800
report:
  tip: T(0.054, 0)
