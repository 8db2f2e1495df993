// Writes the JSON Schema of a problem file: its shape from the checks, and its descriptions from the type's comments.
import { readFileSync, writeFileSync } from "node:fs";
import * as z from "zod";
import { schema } from "../dist/problem/schema.js";

const types = readFileSync("src/problem/problem.ts", "utf8");
const TYPE_OF = { domain: "ShapeSpec", time: "TimeSpec", mesh: "MeshSpec", space: "SpaceSpec" };

function commentOn(type, key) {
  const body = types.split(`export interface ${type} {`)[1].split("\n}")[0];
  const comments = body.matchAll(/\/\*\*((?:(?!\*\/).)*)\*\/\s+readonly ([\w$]+)/gs);
  const comment = [...comments].find(([, , name]) => name === key)?.[1];
  if (!comment) throw new Error(`${type}.${key} needs a comment in src/problem/problem.ts`);
  return comment.replace(/\s*\n\s*\*?/g, "").trim();
}

function describe({ properties }, type) {
  for (const [key, property] of Object.entries(properties)) {
    if (type === "Problem" && key in TYPE_OF) describe(property.items ?? property, TYPE_OF[key]);
    property.description = commentOn(type, key);
  }
}

/** Lets a single entry stand for each list that is marked so. */
function withShortForms(_key, node) {
  if (!node?.orOne) return node;
  const { orOne, description, ...list } = node;
  return { description, anyOf: [list.items, list] };
}

const root = z.toJSONSchema(schema, { target: "draft-7" });
describe(root, "Problem");
const { description, ...time } = root.properties.time;
root.properties.time = { description, anyOf: [time.properties.end, time] };
const text = JSON.stringify({ title: "Caloric problem", ...root }, withShortForms, 2);
writeFileSync("dist/schema.json", `${text}\n`);
