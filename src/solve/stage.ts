import type { Mesh } from "../mesh/mesh.js";
import type { Model } from "../problem/model.js";
import type { Watching } from "../time/events/watch.js";
import type { Hindsight } from "./adaptive/hindsight.js";
import type { Refiner } from "./adaptive/refiner.js";
import type { Log } from "./log.js";
import { solverWarnings } from "./multigrid.js";
import { type Prepared, prepare } from "./prepare.js";

/** Sees a mesh before it is used, and may throw to refuse the work. */
export type MeshGuard = (mesh: Mesh, model: Model) => void;

/** How one run is to be made. */
export interface Course extends Pick<Watching, "tolerance" | "depth"> {
  /** Without one, the mesh stays. */
  readonly refiner?: Refiner;
  /** Whether the error in space is estimated, so that a coarse mesh needs no warning. */
  readonly estimated?: boolean;
  /** When the run is expected to end. */
  readonly horizon?: number;
  /** Errors in space count in full from this part of the way between a jump in the data and the next result. */
  readonly grace?: number;
  /** From a coarser run. */
  readonly hindsight?: Hindsight;
  /** More times for the observer. */
  readonly glimpses?: readonly number[];
  readonly onMesh?: MeshGuard;
  progress?(fraction: number): void;
}

/** The present mesh of a run, whose factors are given back when it is left. */
export class Stage {
  constructor(
    public on: Prepared,
    private readonly log: Log,
    private readonly onMesh?: MeshGuard,
  ) {}

  moveTo({ mesh }: Pick<Refiner, "mesh">): Prepared {
    this.onMesh?.(mesh, this.on.setup.model);
    const next = prepare(this.on.setup.model, mesh, this.on);
    this.leave();
    this.on = next;
    return next;
  }

  leave(): void {
    const { system, space } = this.on.discretisation;
    this.log.solves += system.work.solves;
    for (const warning of solverWarnings(system)) this.log.warn(warning);
    this.log.dofs = space.size * this.on.setup.model.equations.length;
    system.free();
  }
}
