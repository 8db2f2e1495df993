domain:
  - rectangle: [0, 0, 4, 2]
  - { circle: [1, 1, 0.5], cut: true }
  - { ellipse: [3, 1, 0.6, 0.4], name: lens }
  - { polygon: [[4, 0], [5, 0], [4, 1]], name: wedge }
  - { path: M 0 2 H 1 V 3 H 0 Z, name: tower }
  - { file: tab.csv, scale: 0.1, name: tab }
equation: lap(u) = 0
boundary:
  all: u = x + 2*y
mesh: { size: 0.4, corners: graded }
space: { order: 3, method: nitsche, penalty: 2 }
report:
  area: integral(1)
  oval: integral(1, lens)
  triangle: integral(1, wedge)
  square: integral(1, tower)
  strip: integral(1, tab)
  value: u(2, 1.5)
