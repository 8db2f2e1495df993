import { Geometry } from "../fem/geometry.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Model } from "../problem/model.js";
import type { Timeline } from "../time/run.js";
import type { State, System } from "../time/system.js";
import { checkSigns, checkSignsAtStart } from "./checks.js";
import type { Discretisation, Setup } from "./discretisation.js";
import { discretise } from "./discretise.js";
import { spectralSystem } from "./fraclap.js";
import { applyConditions, checkMesh } from "./meshing.js";
import { iterativeSolver, reserveOf } from "./multigrid.js";
import { checkPlate } from "./plate.js";
import { withRemainder } from "./remainder.js";
import { checkUnknowns } from "./size.js";
import { timelineOf } from "./timeline.js";

/** A model that is assembled on a mesh. */
export interface Prepared {
  readonly setup: Setup;
  readonly discretisation: Discretisation;
  readonly timeline: Timeline;
}

/** A state, with what it lives on. */
export interface Snapshot extends State {
  readonly on: Prepared;
}

/** `checked` is the same problem on another mesh, which spares the checks. */
export function prepare(model: Model, mesh: Mesh, checked?: Prepared): Prepared {
  if (!checked) checkUnknowns(model, mesh.zones.length);
  if (!checked) checkMesh(model, mesh);
  const geometry = new Geometry(mesh, Math.max(1, model.space.order), model.symmetry);
  const setup = { model, geometry, conditions: applyConditions(model, mesh) };
  const timeline =
    checked?.timeline ?? (model.time ? timelineOf(setup, model.time.end) : { breaks: [], marks: [] });
  if (!checked) {
    checkSigns(model, geometry, timeline);
    if (model.time) checkSignsAtStart(setup);
    checkPlate(setup);
  }
  const discretisation = discretise(setup);
  discretisation.system.iterative = iterativeSolver(model, discretisation, timeline);
  discretisation.system.reserve = reserveOf(model, discretisation);
  return { setup, discretisation, timeline };
}

const systems = new WeakMap<Prepared, System>();

/** The whole equation, as a stepper sees it. */
export function systemOf(prepared: Prepared): System {
  const known = systems.get(prepared);
  if (known) return known;
  const {
    setup,
    discretisation: { system, remainder },
  } = prepared;
  const linear = setup.model.equation.powers ? spectralSystem(system, setup) : system;
  const whole = remainder ? withRemainder(linear, system, remainder, linear === system) : linear;
  systems.set(prepared, whole);
  return whole;
}
