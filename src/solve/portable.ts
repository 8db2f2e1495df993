// Frames as plain data, which can pass between threads.
import { Geometry } from "../fem/geometry.js";
import { LagrangeSpace, type Space } from "../fem/space.js";
import type { Mesh } from "../mesh/mesh.js";
import { type PortableMesh, packMesh, unpackMesh } from "../mesh/portable.js";
import type { Model } from "../problem/model.js";
import { frameOn, originOf } from "./frame.js";
import { prepare } from "./prepare.js";
import type { Frame } from "./result.js";

export interface PortableFrame {
  readonly t: number;
  readonly u: Float64Array;
  /** Absent if they are those of the frame before. */
  readonly elements?: { readonly mesh: PortableMesh; readonly order: number };
}

/** Packs the fields of frames, which must be unpacked in the same order. Gives nothing for a result without fields. */
export function framePacker(): (fields: Frame["fields"]) => PortableFrame | undefined {
  let last: { mesh: Mesh; order: number } | undefined;
  return (fields) => {
    const origin = originOf(fields);
    if (!origin) return undefined;
    const { t, u, mesh, order } = origin;
    if (last?.mesh === mesh && last.order === order) return { t, u };
    last = { mesh, order };
    return { t, u, elements: { mesh: packMesh(mesh), order } };
  };
}

function spaceOf(model: Model, mesh: Mesh): Space {
  const { method, order } = model.space;
  if (method === "galerkin") return new LagrangeSpace(new Geometry(mesh, order, model.symmetry), order);
  const { space, system } = prepare(model, mesh).discretisation;
  system.free();
  return space;
}

export function frameUnpacker(given: Model): (frame: PortableFrame) => Frame {
  let [model, space]: [Model, Space?] = [given];
  return ({ t, u, elements }) => {
    if (elements) {
      model = { ...given, space: { ...given.space, order: elements.order } };
      space = spaceOf(model, unpackMesh(elements.mesh));
    }
    if (!space) throw new Error("the first frame has no mesh");
    return frameOn(model, space, { t, u });
  };
}
