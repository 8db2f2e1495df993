import { ALL_FAMILIES, STEPLESS, signatureOf } from "../time/methods.js";
import { aligned } from "./terminal.js";

export function methodsHelp(): string {
  const rows = [
    ...Object.entries(STEPLESS),
    ...ALL_FAMILIES.map((family) => [signatureOf(family), family.summary]),
    ["A after N B", "a damped start, such as crank-nicolson after 2 euler"],
  ];
  return ["", "Methods, for time.method:", ...aligned(rows)].join("\n");
}
