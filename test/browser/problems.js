/** u = t (x + 2y), which the elements and the steps give exactly. */
export const RAMP = `domain:
  rectangle: [0, 0, 2, 1]
define:
  a: 1
equation: dt(u) = lap(u) + a*(x + 2*y)
boundary:
  all: u = a*t*(x + 2*y)
time:
  end: 1
  save: 0.05
mesh:
  cells: 4
report:
  mean: integral(u)/2
`;

/** It saves no times, so the viewer adds frames. */
export const COOLING = `domain:
  rectangle: [0, 0, 2, 1]
define:
  k: 0.1
equation: dt(u) = k*lap(u)
initial: sin(pi*x/2)*sin(pi*y)
boundary:
  all: u = 0
time: 1
mesh:
  size: 0.25
report:
  centre: u(1, 0.5)
  area: integral(1)
`;

export const ROD = `domain:
  interval: [0, 1]
equation: dt(u) = 0.1*lap(u)
initial: sin(pi*x)
boundary:
  all: u = 0
time: 1
report:
  middle: u(0.5)
`;

/** Its first frames come at once, and its last after a million steps. */
export const ENDLESS = `domain:
  interval: [0, 1]
equation: dt(u) = lap(u) + 1
boundary:
  all: u = 0
time:
  end: 1e5
  step: 0.1
  method: euler
  save: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 2, 3, 4, 5, 6, 1e5]
mesh:
  cells: 5000
report:
  middle: u(0.5)
`;

/** An L of area 3. */
export const OUTLINE = `6 2 0 0
1 0 0
2 2 0
3 2 1
4 1 1
5 1 2
6 0 2
6 0
1 1 2
2 2 3
3 3 4
4 4 5
5 5 6
6 6 1
0
`;

export const ON_OUTLINE = `domain:
  file: ell.poly
equation: dt(u) = lap(u) + 1
boundary:
  all: u = 0
time:
  end: 0.2
  save: 0.01
mesh:
  size: 0.3
report:
  area: integral(1)
  heat: integral(u)
`;
