domain: { interval: [-1, 1] }
equation: dt(u) = lap(u) + 1/(1 - u)
until: u = 1
time: { method: pade-trapezoid, step: 0.005, adapt: arc-length }
mesh: { cells: 8, adapt: arc-length }
space: { order: 1 }
