// Problems with answers that owe nothing to Caloric. None names a mesh, an order or a step.
//
// A family's file lists its cases. Each has
//   name, source   what it is called, and where its answers come from
//   problem        without its reports
//   reports        by name, [formula, true value, size]
//   event          the true time of the event, which is also its size
//   accuracy       the error of the true values, relative to their sizes, if above that of our series and quadratures
//   quick          whether `npm test` runs it
//
// The tolerance is relative to the size: the largest |f| over the domain and the run for a value of f, and the largest
// integral of |f| for an integral. A gradient or a heat flow that is unbounded as t → 0 has its size at the end instead.
import corners from "./corners.js";
import events from "./events.js";
import fourth from "./fourth-order.js";
import fraclap from "./fraclap.js";
import heat from "./heat.js";
import nonlinear from "./nonlinear.js";
import steady from "./steady.js";
import subdiffusion from "./subdiffusion.js";

const families = { steady, heat, corners, subdiffusion, fraclap, nonlinear, "fourth-order": fourth, events };

const mapValues = (object, f) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, f(value)]));

/** Each case with its family, its whole problem, and `truth`: the value and the size of each report. */
export const CASES = Object.entries(families).flatMap(([family, cases]) =>
  cases.map(({ problem, reports, ...rest }) => ({
    family,
    accuracy: 2e-12,
    ...rest,
    problem: reports ? { ...problem, report: mapValues(reports, ([formula]) => formula) } : problem,
    truth: mapValues(reports ?? {}, ([, value, size]) => ({ value, size })),
  })),
);
