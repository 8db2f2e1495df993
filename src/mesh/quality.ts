import { InputError } from "../errors.js";
import { angleBetween, lean, line, minus, pointOn, reach } from "../geometry/arc.js";
import { showPoint } from "../geometry/box.js";
import type { Point } from "../geometry/curve.js";
import { MIN_ANGLE, type Ray } from "./boundary.js";
import { type Draft, INSERTED } from "./draft.js";
import { quality } from "./triangle.js";
import { next, previous } from "./triangulation.js";

/** The squared sine of the angle bound, with a margin for rounding. */
const BOUND = Math.sin(1.0005 * MIN_ANGLE) ** 2;
/** An off-centre sees its edge at a little more than the angle bound; this is its height over that length. */
const OFF_CENTRE = 0.5 / Math.tan(0.55 * MIN_ANGLE);
/** The most triangles that narrow features may add. */
const MAX_ADDED = 2_000_000;

/**
 * Delaunay refinement (Ruppert 1995) with off-centres (Üngör 2004): halves the segments that face an obtuse
 * angle, and breaks up triangles with a small angle, except those that span a sharp corner of the outline
 * (Miller, Pav and Walkington 2003). Returns whether anything changed, and throws if it takes `most` more triangles.
 */
export function enforceQuality(draft: Draft, most = MAX_ADDED): boolean {
  const { mesh } = draft;
  const before = mesh.triangles;
  // Segments go first: once none faces an obtuse angle, circumcentres lie inside the domain.
  const obtuse: number[] = [];
  let skinny: number[] = [];
  const inspect = (t: number) => {
    if (mesh.zone[t] < 0) return;
    if (encroachedSide(draft, t) >= 0) obtuse.push(t);
    if (isSkinny(draft, t)) skinny.push(t);
  };
  const changed = (t: number) => {
    if (mesh.triangles > before + most) throw tooNarrow(draft, most);
    let kept = true;
    for (let k = 0; k < mesh.rimSize; k++) {
      inspect(mesh.cavity[k]);
      kept &&= mesh.cavity[k] !== t;
    }
    if (kept) inspect(t);
  };
  const mendSegments = () => {
    while (obtuse.length > 0) {
      for (const t of obtuse.splice(0)) {
        const e = mesh.zone[t] < 0 ? -1 : encroachedSide(draft, t);
        if (e >= 0 && draft.split(e)) changed(t);
      }
    }
  };

  for (let t = 0; t < before; t++) inspect(t);
  mendSegments();
  while (skinny.length > 0) {
    const round = new Set(skinny);
    skinny = [];
    for (const t of round) {
      if (mesh.zone[t] >= 0 && isSkinny(draft, t) && breakUp(draft, t)) changed(t);
      mendSegments();
    }
  }
  return mesh.triangles > before;
}

function tooNarrow(draft: Draft, most: number): InputError {
  return new InputError(
    `the domain is too narrow near ${showPoint(draft.point(draft.mesh.vertices - 1))}: well-shaped triangles there would number more than ${most / 1e6} million`,
    {
      hint: "Widen the sliver or make its sides coincide. Thin rectangles can be meshed with mesh.cells.",
      place: { path: ["domain"] },
    },
  );
}

function isSkinny({ mesh: { xy, origin } }: Draft, t: number): boolean {
  return quality(xy, origin[3 * t], origin[3 * t + 1], origin[3 * t + 2]) < BOUND;
}

function encroachedSide({ mesh }: Draft, t: number): number {
  for (let e = 3 * t; e < 3 * t + 3; e++) {
    if (mesh.segment[e] < 0) continue;
    const apex = 2 * mesh.origin[previous(e)];
    if (mesh.encroaches(e, mesh.xy[apex], mesh.xy[apex + 1])) return e;
  }
  return -1;
}

/** Adds one vertex towards removing a skinny triangle; false if the triangle has to stay. */
function breakUp(draft: Draft, t: number): boolean {
  const { mesh } = draft;
  const ray = spannedCorner(draft, t);
  if (ray) return shortenRung(draft, t, ray);

  let e = 3 * t;
  for (let f = e + 1; f < 3 * t + 3; f++) if (mesh.lengthSquared(f) < mesh.lengthSquared(e)) e = f;
  if (mesh.lengthSquared(e) < draft.shortest ** 2) return false;
  const [ax, ay] = draft.point(mesh.origin[e]);
  const [bx, by] = draft.point(mesh.origin[next(e)]);
  const [cx, cy] = draft.point(mesh.origin[previous(e)]);
  // The circumcentre stands over the shortest edge at half the cotangent of the opposite angle.
  const cotangent =
    ((ax - cx) * (bx - cx) + (ay - cy) * (by - cy)) / Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
  const height = Math.min(cotangent / 2, OFF_CENTRE);
  const outcome = draft.insert(t, (ax + bx) / 2 - height * (by - ay), (ay + by) / 2 + height * (bx - ax));
  return outcome === INSERTED || (outcome >= 0 && draft.split(outcome));
}

/** The first ray of the corner, if all the triangle's vertices lie on the two rays of a forced small angle. */
function spannedCorner({ mesh, rays }: Draft, t: number): Ray | undefined {
  const vertices = [...mesh.origin.subarray(3 * t, 3 * t + 3)];
  const on = vertices.map((v) => rays.get(v));
  return on.find(
    (ray) =>
      ray?.partner &&
      on.includes(ray.partner) &&
      vertices.every((v, i) => v === ray.apex || on[i] === ray || on[i] === ray.partner),
  );
}

/**
 * A triangle across a sharp corner stays skinny. Its side on the outline is halved only if the triangle is
 * sharper than the corner itself, or if the curve of that side would fold it.
 */
function shortenRung(draft: Draft, t: number, ray: Ray): boolean {
  const { mesh, segments } = draft;
  const [a, b, c] = mesh.origin.subarray(3 * t, 3 * t + 3);
  const corner = [a, b, c].indexOf(ray.apex);
  if (corner >= 0) return shortenTip(draft, 3 * t + corner, ray);
  const e = [3 * t, 3 * t + 1, 3 * t + 2].find((f) => mesh.segment[f] >= 0);
  if (e === undefined) return false;
  const segment = segments[mesh.segment[e]];
  const inward = segment.straight ? 0 : lean(segment)[segment.a === mesh.origin[e] ? "left" : "right"];
  const needed = Math.max(Math.sin(0.999 * ray.opening), 1.4 * inward);
  return quality(mesh.xy, a, b, c) < needed ** 2 && draft.split(e);
}

/**
 * Between tangent curves, the sides of a quadratic element may leave the apex, where half-edge e starts, in the
 * wrong order. Such a tip is halved until they do not, at the latest when it is short enough to be straight.
 */
function shortenTip(draft: Draft, e: number, { flatness }: Ray): boolean {
  const { mesh, segments } = draft;
  const sides = [e, previous(e)];
  if (sides.some((f) => mesh.segment[f] < 0)) return false;
  const apex = draft.point(mesh.origin[e]);
  const [first, second] = sides.map((f, i): Point => {
    const segment = segments[mesh.segment[f]];
    const end = minus(draft.point(mesh.origin[i === 0 ? next(f) : f]), apex);
    const middle = minus(pointOn(segment, 0.5), apex);
    return segment.straight ? end : [4 * middle[0] - end[0], 4 * middle[1] - end[1]];
  });
  return angleBetween(first, second) < 0 && flattenTips(draft, e, flatness);
}

/** Halves one of the curves at the start of e, or makes them all straight: a single chord would cross the others. */
function flattenTips(draft: Draft, e: number, flatness: number): boolean {
  const { mesh, segments } = draft;
  const spokes = [e];
  for (let f = mesh.turn(e); f !== e; f = mesh.turn(f)) if (mesh.segment[f] >= 0) spokes.push(f);
  const curved = spokes.filter((f) => !segments[mesh.segment[f]].straight);
  if (curved.some((f) => reach(segments[mesh.segment[f]]) > flatness && draft.split(f))) return true;
  for (const f of curved) {
    const segment = segments[mesh.segment[f]];
    const curve = line(draft.point(segment.a), draft.point(segment.b));
    segments[mesh.segment[f]] = { ...segment, curve, from: 0, to: 1, straight: true };
  }
  return false;
}
