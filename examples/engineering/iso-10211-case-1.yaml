# ISO 10211 case 1: half of a square column with one warm face. The standard asks for 0.1 K at 28 points.
domain:
  rectangle: [0, 0, 0.5, 1]
equation: lap(T) = 0
boundary:
  top: T = 20
  left, bottom: T = 0
# Small cells at the corner where the boundary value jumps.
mesh:
  size: 0.002 + 0.15*sqrt(x^2 + (y - 1)^2)
space:
  order: 3
report:
  a1: T(0.125, 0.875) # 9.7
  a2: T(0.25, 0.875) # 13.4
  a3: T(0.375, 0.875) # 14.7
  a4: T(0.5, 0.875) # 15.1
  b1: T(0.125, 0.75) # 5.3
  b2: T(0.25, 0.75) # 8.6
  b3: T(0.375, 0.75) # 10.3
  b4: T(0.5, 0.75) # 10.8
  c1: T(0.125, 0.625) # 3.2
  c2: T(0.25, 0.625) # 5.6
  c3: T(0.375, 0.625) # 7.0
  c4: T(0.5, 0.625) # 7.5
  d1: T(0.125, 0.5) # 2.0
  d2: T(0.25, 0.5) # 3.6
  d3: T(0.375, 0.5) # 4.7
  d4: T(0.5, 0.5) # 5.0
  e1: T(0.125, 0.375) # 1.3
  e2: T(0.25, 0.375) # 2.3
  e3: T(0.375, 0.375) # 3.0
  e4: T(0.5, 0.375) # 3.2
  f1: T(0.125, 0.25) # 0.7
  f2: T(0.25, 0.25) # 1.4
  f3: T(0.375, 0.25) # 1.8
  f4: T(0.5, 0.25) # 1.9
  g1: T(0.125, 0.125) # 0.3
  g2: T(0.25, 0.125) # 0.6
  g3: T(0.375, 0.125) # 0.8
  g4: T(0.5, 0.125) # 0.9
