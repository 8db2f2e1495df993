import { Ray, Vector3 } from "three";
import { type Border, valueAt } from "../../src/film/film.js";
import { binsOf } from "./bins.js";
import { profileOf } from "./profile.js";
import { heightOf } from "./scale.js";
import type { Point } from "./scene.js";
import { placementOf, type Subject } from "./subject.js";

/** Where the line from one point of the unit cube's space through another first meets the surface. */
export function cast(subject: Subject, from: Vector3, through: Vector3): Vector3 | undefined {
  if (!subject.field) return undefined;
  const { sheet, values } = subject.field;
  const [a, b, c, d] = placementOf(subject, sheet);
  const [shift, stretch] = [new Vector3(a, b, 0), new Vector3(c, d, 1)];
  const ray = new Ray(from.clone().sub(shift).divide(stretch), through.clone().sub(from).divide(stretch));
  const [offset, gain] = subject.z.affine(values);
  const hit = binsOf(sheet).cast(ray, (point) => heightOf(offset + gain * values.data[point]));
  return hit?.multiply(stretch).add(shift);
}

/** The place in the unit cube of a point of the domain, at the time shown. Off the domain, it is on the floor. */
export function lift(subject: Subject, at: Point): Vector3 {
  const { x, y, z, still, scene, mode } = subject;
  const u = x.fraction(at[0]);
  if (still.lattice.dimension === 1) {
    const level = z.fraction(profileOf(still.lattice).value(still.values[scene.layer], at[0]));
    if (mode === "curve") return new Vector3(u, level, 0);
    return new Vector3(u, y.fraction(still.time), mode === "surface" ? heightOf(level) : 0);
  }
  const floor = new Vector3(u, y.fraction(at[1]), 0);
  return (mode === "surface" && cast(subject, floor.clone().setZ(2), floor)) || floor;
}

/** A border as segments in the unit cube. In 1D it is a line through all the times, or all the values. */
export function trace(subject: Subject, { segments }: Border): [Vector3, Vector3][] {
  const { x, y, z, still, scene, mode } = subject;
  const { points, dimension } = still.lattice;
  const lines: [Vector3, Vector3][] = [];
  const corner = (point: number): Vector3 => {
    const height = mode === "surface" ? heightOf(z.fraction(valueAt(still.values[scene.layer], point))) : 0;
    return new Vector3(x.fraction(points[2 * point]), y.fraction(points[2 * point + 1]), height);
  };
  for (let i = 0; i < segments.length; i += 2) {
    const at = points[segments[i]];
    if (dimension === 2) lines.push([corner(segments[i]), corner(segments[i + 1])]);
    else if (mode === "curve")
      lines.push([new Vector3(x.fraction(at), -0.05), new Vector3(x.fraction(at), 1.05)]);
    else {
      const path = scene.stills.map((other) => lift({ ...subject, still: other }, [at, 0]));
      for (let k = 1; k < path.length; k++) lines.push([path[k - 1], path[k]]);
    }
  }
  return lines;
}
