import { homedir } from "node:os";
import { join, parse } from "node:path";
import { InputError } from "../errors.js";
import { counted, grouped } from "../numerals.js";
import { idOf, named, type Plan, planOf } from "../sweep/cases.js";
import { fingerprint } from "../sweep/fingerprint.js";
import { localRunner } from "../sweep/local.js";
import { checkNotAllRefused, complete, isFinal, type Outcomes, sweepOf } from "../sweep/sweep.js";
import { rowsOf, sweepCsv } from "../sweep/table.js";
import type { Runner } from "../sweep/task.js";
import type { Run, Sweep } from "../sweep/types.js";
import { writeWhole } from "./files.js";
import { type CommonOptions, withProblem } from "./input.js";
import { Journal } from "./journal.js";
import { ProgressBar } from "./progress.js";
import { aligned, printLines, printWarnings, say } from "./terminal.js";
import { parseVary } from "./vary.js";
import { version } from "./version.js";

interface Options extends CommonOptions {
  readonly vary: readonly string[];
  readonly out?: string;
  readonly cores?: number;
  readonly queue?: string;
  readonly shard?: string;
  readonly merge?: boolean;
}

const MAX_LISTED = 20;

function shardOf(text = "1/1"): [index: number, count: number] {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return [index, count];
  throw new InputError(`--shard ${text}: a shard is i/n, with i from 1 to n`, {
    hint: "Number a job array from 1, as in --array=1-8.",
  });
}

/** Without `--out`, a journal lasts only until its sweep ends, and a sweep can do without one. */
function temporaryJournal(key: string, part: string): Journal | undefined {
  try {
    const journal = new Journal(
      join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "caloric"),
      key,
      part,
    );
    journal.open();
    return journal;
  } catch {
    return undefined;
  }
}

async function resume(
  plan: Plan,
  journal: Journal | undefined,
  run: Runner,
  bar: ProgressBar,
): Promise<Outcomes> {
  journal?.open();
  const outcomes: Outcomes = journal?.read() ?? new Map();
  const done = plan.cases.filter((values) => isFinal(outcomes.get(idOf(values)))).length;
  if (done > 0) say(`Resuming with ${grouped(done)} of ${counted(plan.cases.length, "case")} done.`);
  await complete(plan, outcomes, run, (fraction, values, outcome) => {
    journal?.add(values, outcome);
    bar.update(fraction);
  }).finally(() => bar.clear());
  return outcomes;
}

function merged({ cases }: Plan, journal: Journal): Outcomes {
  const outcomes = journal.read();
  const missing = cases.flatMap((values, i) =>
    outcomes.has(idOf(values)) ? [] : [`Missing: case ${i + 1}, ${named(values)}`],
  );
  for (const line of missing.slice(0, MAX_LISTED)) say(line);
  if (missing.length > MAX_LISTED) say(`… and ${grouped(missing.length - MAX_LISTED)} more`);
  if (outcomes.size === 0 && journal.hasOthers())
    say("The journals there are those of another problem, other settings or another version.");
  if (missing.length > 0) say("The same command without --merge solves what is missing.");
  return outcomes;
}

/** Each warning once, with the cases that it is about. */
function warningsOf(runs: readonly Run[]): string[] {
  const found = new Map<string, { first: Run; count: number }>();
  for (const run of runs) {
    for (const warning of run.warnings) {
      const { first = run, count = 0 } = found.get(warning) ?? {};
      found.set(warning, { first, count: count + 1 });
    }
  }
  return [...found].map(([warning, { first, count }]) =>
    count === runs.length
      ? warning
      : `${named(first.values)}${count > 1 ? ` and ${count - 1} more` : ""}: ${warning}`,
  );
}

async function save(result: Sweep, stem: string, title: string): Promise<void> {
  const { drawSweep } = await import("../sweep/chart.js");
  const files = {
    csv: sweepCsv(result.runs),
    json: `${JSON.stringify(result, null, 2)}\n`,
    svg: drawSweep(result.runs, title),
  };
  for (const [extension, content] of Object.entries(files)) writeWhole(`${stem}.${extension}`, content);
  say(
    `Wrote ${stem}.csv, ${stem}.json${files.svg ? `, ${stem}.svg` : "; with no number reported, there is no plot"}`,
  );
}

export async function sweepCommand(file: string, options: Options): Promise<void> {
  const { out, queue, merge } = options;
  const vary = parseVary(options.vary);
  const [index, count] = shardOf(options.shard);
  if (merge && out === undefined)
    throw new InputError("--merge needs --out, the folder that the shards wrote to");
  const { name } = parse(file);
  const stem = out === undefined ? undefined : join(out, `${name}.sweep`);
  const bar = new ProgressBar();
  const run =
    queue === undefined
      ? localRunner(options.cores)
      : (await import("../sweep/queue/submit.js")).queueRunner(queue, version, bar.say);

  const result = await withProblem(file, options.set ?? [], async (problem, directory) => {
    const whole = await planOf(problem, { vary, directory });
    const plan = { ...whole, cases: whole.cases.filter((_, i) => i % count === index - 1) };
    const [key, part] = [fingerprint(whole, version), `${index}-of-${count}`];
    const journal = stem ? new Journal(`${stem}.journal`, key, part) : temporaryJournal(key, part);
    const outcomes = merge && journal ? merged(plan, journal) : await resume(plan, journal, run, bar);
    if (!stem) journal?.remove();
    checkNotAllRefused(whole.cases, outcomes);
    return sweepOf(plan.cases, outcomes);
  });

  printLines(
    options.json
      ? [JSON.stringify(result)]
      : result.runs.length > 0
        ? aligned(rowsOf(result.runs))
        : ["This shard has no cases."],
  );
  printWarnings(warningsOf(result.runs));
  if (stem && count > 1)
    say(`Shard ${index}/${count} is in ${stem}.journal. Join the shards with --merge in place of --shard.`);
  else if (stem) await save(result, stem, name);
  if (result.status !== "failed") return;
  say(`${file}: ${result.reason}`);
  process.exitCode = 1;
}
