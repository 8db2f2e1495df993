// Runs the papers' tables, and prints our figures beside theirs. The exit status is 1 if any differs.
import { parseArgs } from "node:util";
import { solve } from "../dist/index.js";
import { runRow, TABLES } from "./paper-tables.js";

const USAGE = "Usage: npm run tables -- [--max-size CELLS] [--only PART-OF-A-TITLE]";

function chosenTables() {
  const { values } = parseArgs({ options: { "max-size": { type: "string" }, only: { type: "string" } } });
  const most = Number(values["max-size"] ?? Number.POSITIVE_INFINITY);
  const tables = TABLES.filter(({ title }) => title.toLowerCase().includes((values.only ?? "").toLowerCase()))
    .map((table) => ({ ...table, rows: table.rows.filter(({ size }) => size <= most) }))
    .filter(({ rows }) => rows.length > 0);
  if (tables.length === 0) throw new Error("no row is chosen");
  return tables;
}

let tables;
try {
  tables = chosenTables();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}

const print = (...cells) =>
  console.log(
    cells
      .map((cell) => String(cell).padEnd(13))
      .join("")
      .trimEnd(),
  );

let misses = 0;
for (const table of tables) {
  console.log(`\n${table.title}`);
  print(Object.keys(table.rows[0].define)[0], "printed", "ours", "steps", "seconds");
  for (const row of table.rows) {
    const start = performance.now();
    const { result, value, agrees } = await runRow(solve, table, row);
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    const notes = [
      row.steady && "u(0) at t = 150",
      row.expected !== row.printed && `${table.note}: ${row.expected}`,
      !agrees && `MISMATCH ${result.reason ?? ""}`,
    ];
    const ours = value?.toFixed(9) ?? result.status;
    print(
      Object.values(row.define)[0],
      row.printed,
      ours,
      result.steps,
      seconds,
      notes.filter(Boolean).join("; "),
    );
    if (!agrees) misses++;
  }
}
console.log(misses > 0 ? `\nRows that differ: ${misses}.` : "\nAll rows agree.");
process.exitCode = misses > 0 ? 1 : 0;
