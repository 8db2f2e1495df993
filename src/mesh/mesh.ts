// A mesh can be a shape, so its types lie with the shapes.
export type { Facet, Mesh } from "../geometry/mesh.js";
