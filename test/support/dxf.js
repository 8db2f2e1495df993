// Small DXF texts, from lists of codes and values.
export const line = (x0, y0, x1, y1, ...more) => [0, "LINE", 10, x0, 20, y0, 11, x1, 21, y1, ...more];
export const circle = (x, y, r, ...more) => [0, "CIRCLE", 10, x, 20, y, 40, r, ...more];
export const arc = (x, y, r, from, to, ...more) => [0, "ARC", 10, x, 20, y, 40, r, 50, from, 51, to, ...more];

/** "0,0 2,0,1" as lists of numbers. */
export const pointsOf = (text) => text.split(" ").map((point) => point.split(",").map(Number));

/** Points are x,y or x,y,bulge. */
export const polyline = (points, closed = 1, ...more) => [
  ...[0, "LWPOLYLINE", 90, pointsOf(points).length, 70, closed, ...more],
  ...pointsOf(points).flatMap(([x, y, bulge]) => [10, x, 20, y, ...(bulge ? [42, bulge] : [])]),
];
export const box = (x0, y0, x1, y1, ...more) =>
  polyline(`${x0},${y0} ${x1},${y0} ${x1},${y1} ${x0},${y1}`, 1, ...more);

/** A LINE from each point to the next. */
export const lines = (points) =>
  pointsOf(points).flatMap((p, i, all) => (i > 0 ? line(...all[i - 1], ...p) : []));

/** Points are x,y or x,y,weight. */
export const spline = (degree, knots, points) => [
  ...[0, "SPLINE", 71, degree, ...knots.flatMap((knot) => [40, knot])],
  ...pointsOf(points).flatMap(([x, y, weight = 1]) => [10, x, 20, y, 41, weight]),
];
export const fitted = (points, ...more) => [
  0,
  "SPLINE",
  ...more,
  ...pointsOf(points).flatMap(([x, y]) => [11, x, 21, y]),
];
export const block = (name, x, y, ...entities) => [0, "BLOCK", 2, name, 10, x, 20, y, entities, 0, "ENDBLK"];
export const insert = (name, x, y, ...more) => [0, "INSERT", 2, name, 10, x, 20, y, ...more];

export function groups(entities, sections = {}) {
  const all = Object.entries({ ...sections, ENTITIES: entities });
  return [all.map(([name, body]) => [0, "SECTION", 2, name, body, 0, "ENDSEC"]), 0, "EOF"].flat(Infinity);
}
export const dxf = (entities, sections) => `${groups(entities, sections).join("\r\n")}\r\n`;
