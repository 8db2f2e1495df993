// Short spellings of shapes, random domains, and what painting them should give.

export const interval = (a, b, more) => ({ kind: "interval", a, b, ...more });
export const rectangle = (x0, y0, x1, y1, more) => ({ kind: "rectangle", x0, y0, x1, y1, ...more });
export const circle = (x, y, radius, more) => ({ kind: "circle", x, y, radius, ...more });
export const ellipse = (x, y, a, b, more) => ({ kind: "ellipse", x, y, a, b, ...more });
/** From x0, y0, x1, y1, and so on. */
export const polygon = (flat, more) => ({
  kind: "polygon",
  points: flat.flatMap((x, i) => (i % 2 === 0 ? [[x, flat[i + 1]]] : [])),
  ...more,
});
export const cut = { cut: true };

/** The error that a call throws. */
export function errorOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("The call did not throw.");
}

/** Uniform numbers in (0, 1), by the Lehmer generator. */
export function randomNumbers(seed) {
  let state = (seed * 2654435761 + 12345) % 2147483647;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Two to six shapes. For odd seeds they lie on a coarse grid, so that many touch or coincide. */
export function randomShapes(seed) {
  const random = randomNumbers(seed);
  const number = (low, high) => {
    const value = low + (high - low) * random();
    return seed % 2 === 1 ? Math.round(value * 10) / 10 : value;
  };
  return Array.from({ length: 2 + Math.floor(5 * random()) }, (_, i) => {
    const role = random();
    const more = i > 0 && role < 0.35 ? cut : role < 0.8 ? { name: `part${i}` } : {};
    const [x, y, a, b] = [number(0, 1), number(0, 1), number(0.1, 0.6), number(0.1, 0.6)];
    const kind = random();
    if (kind < 0.3) return rectangle(x - a, y - b, x + a, y + b, more);
    if (kind < 0.6) return circle(x, y, a, more);
    if (kind < 0.8) return ellipse(x, y, a, b, more);
    if (seed % 2 === 1) return polygon([x - a, y, x + b, y - b, x + a, y + b], more);
    const n = 4 + Math.floor(8 * random());
    const star = Array.from({ length: n }, (_, k) => {
      const [turn, radius] = [(2 * Math.PI * (k + 0.9 * random())) / n, number(0.1, 0.6)];
      return [x + radius * Math.cos(turn), y + radius * Math.sin(turn)];
    });
    return polygon(star.flat(), more);
  });
}

function holds(shape, x, y) {
  if (shape.kind === "rectangle") return x > shape.x0 && x < shape.x1 && y > shape.y0 && y < shape.y1;
  if (shape.kind === "polygon") {
    const crossed = shape.points.filter(([px, py], i, all) => {
      const [qx, qy] = all[(i + 1) % all.length];
      return py > y !== qy > y && x < px + ((qx - px) * (y - py)) / (qy - py);
    });
    return crossed.length % 2 === 1;
  }
  return Math.hypot((x - shape.x) / (shape.a ?? shape.radius), (y - shape.y) / (shape.b ?? shape.radius)) < 1;
}

/** The region names at a point, or nothing outside the domain. */
export function paintedAt(shapes, x, y) {
  const top = shapes.findLast((shape) => holds(shape, x, y));
  if (!top || top.cut) return undefined;
  return top.name ? [top.name] : [];
}

/** The regular polygon inscribed in the unit circle. */
export function regular(sides) {
  const turns = Array.from({ length: sides }, (_, k) => (2 * Math.PI * k) / sides);
  return polygon(turns.flatMap((turn) => [Math.cos(turn), Math.sin(turn)]));
}

/** From segments written as x0, y0, x1, y1 and then their names. */
export function drawing(segments, { arcs = [], holes = [], regions = [] } = {}) {
  const lines = segments.map(([x0, y0, x1, y1, ...names]) => ({ start: [x0, y0], end: [x1, y1], names }));
  return { kind: "drawing", drawing: { lines: [...lines, ...arcs], holes, regions } };
}
