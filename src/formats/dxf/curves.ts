// The entities that draw lines, as spans in the coordinates of their block.
import type { Entity } from "./entity.js";
import {
  crossed,
  moved,
  norm,
  ORIGIN,
  objectFrame,
  placed,
  type Span,
  segment,
  UP,
  unit,
  type Vector,
} from "./frame.js";
import { splineSpans } from "./spline.js";

const TURN = 2 * Math.PI;
export const DEGREE = Math.PI / 180;
const POLYLINE = { closed: 1, spatial: 8, mesh: 16 | 64 };
/** A vertex of the frame that steers a spline-fit polyline. */
const FRAME_VERTEX = 16;

export const CURVES: ReadonlyMap<string, (entity: Entity) => Span[]> = new Map([
  ["LINE", (entity: Entity) => [segment(entity.point(10), entity.point(11))]],
  ["CIRCLE", (entity) => circular(entity, 0, TURN)],
  ["ARC", arc],
  ["ELLIPSE", ellipse],
  ["LWPOLYLINE", (entity) => polyline(entity, entity.split(10, 90), entity.number(38, 0))],
  ["POLYLINE", heavyPolyline],
  ["SPLINE", splineSpans],
]);

export function normalOf(entity: Entity): Vector {
  const normal = entity.point(210, UP);
  return norm(normal) > 0 ? unit(normal) : UP;
}

function inObjectFrame(entity: Entity, spans: readonly Span[]): Span[] {
  const frame = objectFrame(normalOf(entity));
  return spans.map((span) => placed(span, frame));
}

/** Anticlockwise from `from` to `to`; a full turn if they are the same direction but for rounding. */
function conic(centre: Vector, major: Vector, minor: Vector, from: number, to: number): Span {
  const full = Math.abs(Math.abs(to - from) - TURN) < 2e-5;
  const sweep = full ? TURN : (((to - from) % TURN) + TURN) % TURN || TURN;
  return {
    at: (s) => moved(moved(centre, Math.cos(from + s * sweep), major), Math.sin(from + s * sweep), minor),
  };
}

function circular(entity: Entity, from: number, to: number): Span[] {
  const radius = entity.number(40);
  if (radius < 0) throw entity.error(`the ${entity.type} has the negative radius ${radius}`);
  return inObjectFrame(entity, [conic(entity.point(10), [radius, 0, 0], [0, radius, 0], from, to)]);
}

function arc(entity: Entity): Span[] {
  const [from, to] = [entity.number(50), entity.number(51)];
  return from === to ? [] : circular(entity, from * DEGREE, to * DEGREE);
}

/** Its points are not in object coordinates; the extrusion only gives its sense. */
function ellipse(entity: Entity): Span[] {
  const major = entity.point(11);
  const minor = moved(ORIGIN, entity.number(40), crossed(normalOf(entity), major));
  return [conic(entity.point(10), major, minor, entity.number(41, 0), entity.number(42, TURN))];
}

function heavyPolyline(entity: Entity): Span[] {
  if (entity.flag(POLYLINE.mesh)) {
    throw entity.error("the POLYLINE is a 3D mesh, not an outline", "Export a flat drawing or a section.");
  }
  const vertices = entity.vertices.filter((vertex) => !vertex.flag(FRAME_VERTEX));
  if (!entity.flag(POLYLINE.spatial)) return polyline(entity, vertices, entity.number(30, 0));
  return sides(entity, vertices).map(([a, b]) => segment(a.point(10), b.point(10)));
}

function sides(entity: Entity, vertices: readonly Entity[]): [Entity, Entity][] {
  const starts = entity.flag(POLYLINE.closed) ? vertices : vertices.slice(0, -1);
  return starts.map((vertex, i) => [vertex, vertices[(i + 1) % vertices.length]]);
}

function polyline(entity: Entity, vertices: readonly Entity[], elevation: number): Span[] {
  const point = (vertex: Entity): Vector => [vertex.number(10), vertex.number(20), elevation];
  const spans = sides(entity, vertices).map(([a, b]) => bulged(point(a), point(b), a.number(42, 0)));
  return inObjectFrame(entity, spans);
}

/** The bulge is the tangent of a quarter of the angle, anticlockwise. No centre is used, as it may be far off. */
function bulged(a: Vector, b: Vector, bulge: number): Span {
  if (Math.abs(bulge) < 1e-9) return segment(a, b);
  const half = 2 * Math.atan(bulge);
  const along = moved(b, -1, a);
  const across = crossed(UP, along);
  return {
    at(s) {
      const reach = Math.sin(s * half) / Math.sin(half);
      return moved(
        moved(a, reach * Math.cos((s - 1) * half), along),
        reach * Math.sin((s - 1) * half),
        across,
      );
    },
  };
}
