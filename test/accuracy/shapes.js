// Domains and conditions that several cases share.
import { fileURLToPath } from "node:url";

export const interval = { interval: [0, 1] };
export const square = { rectangle: [0, 0, 1, 1] };
export const circle = { circle: [0, 0, 1] };
export const lShape = { path: "M 0 0 H 1 V 1 H -1 V -1 H 0 Z" };
export const cold = { all: "u = 0" };

/** A mesh in this folder. */
export const meshFile = (name) => ({ file: fileURLToPath(new URL(name, import.meta.url)) });

/** The polar angle in (0, 2π), and the radius. Its cut lies just below the positive x axis. */
export const polar = { angle: "mod(atan2(y, x) + 0.01, 2*pi) - 0.01", r: "sqrt(x^2 + y^2)" };
