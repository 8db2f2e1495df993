#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import { fail, withoutPasswords } from "./failure.js";
import { usageOf } from "./usage.js";
import { version } from "./version.js";

const program = new Command("caloric")
  .description("Finite elements for heat and other parabolic problems.")
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) });

const collect = (value: string, all: string[] = []): string[] => [...all, value];

/** A command with the options that all share. Each loads its code only when it runs. */
function command(
  name: string,
  description: string,
  file = "a problem file, YAML or JSON",
  usage = "<file>",
): Command {
  return program
    .command(name)
    .description(description)
    .argument(usage, file)
    .option("--json", "print one JSON object and nothing else")
    .option("--set <path=value>", "change the problem, such as mesh.size=0.02; repeatable", collect);
}

const wantsHelp = process.argv.some((word) => ["-h", "--help", "help"].includes(word));
const methods = wantsHelp ? (await import("./help.js")).methodsHelp() : "";

command("solve", "solve a problem")
  .option("--out <dir>", "also write the fields, the series and a picture")
  .addHelpText("after", methods)
  .action(async (file, options) => (await import("./solve.js")).solveCommand(file, options));

command("mesh", "mesh a domain, and list its names", "a problem file, an outline or a mesh")
  .option("--size <h>", "the edge length, a number or a formula of x and y")
  .option("--out <file>", "write the mesh as .msh (Gmsh), .freefem.msh or .vtu, or draw it as .svg or .png")
  .option("--format <name>", "the format of --out, whatever its name: gmsh, freefem, vtu, svg, png")
  .action(async (file, options) => (await import("./mesh.js")).meshCommand(file, options));

command("study", "measure the orders of convergence")
  .option("--refine <what>", "halve the mesh size, the step or both: space, time, both", "space")
  .option("--levels <n>", "the number of levels (default: 4)")
  .option("--method <name>", "a variant to compare, such as bdf(2), nitsche or P2+nodal; repeatable", collect)
  .option("--errors <when>", "at the end time, the largest over time, or against t: end, max, history", "end")
  .option("--out <dir>", "also write a log-log plot, and the tables as CSV, LaTeX and JSON")
  .option("--queue <url>", "run the variants on the workers of redis://HOST")
  .addHelpText("after", methods)
  .action(async (file, options) => (await import("./study.js")).studyCommand(file, options));

const cores = (): Option =>
  new Option("--cores <n>", "the number of cores to use (default: all)").argParser(Number);

command("sweep", "solve for each combination of values; run it again to resume")
  .requiredOption(
    "--vary <name=values>",
    "a name under define, as k=1,2,5 or k=from:to:count; repeatable",
    collect,
  )
  .option("--out <dir>", "also write a CSV, a plot and JSON, and keep the journal there")
  .addOption(cores().conflicts("queue"))
  .option("--queue <url>", "run the cases on the workers of redis://HOST")
  .option("--shard <i/n>", "run only every nth case, from the ith")
  .addOption(
    new Option("--merge", "solve nothing: join the shards in --out, and list what is missing").conflicts([
      "shard",
      "queue",
    ]),
  )
  .action(async (file, options) => (await import("./sweep.js")).sweepCommand(file, options));

program
  .command("worker")
  .description("solve the cases of sweeps and studies from a queue")
  .requiredOption("--queue <url>", "redis://[:PASSWORD@]HOST[:PORT]")
  .addOption(cores())
  .option("--json", "print one JSON object and nothing else")
  .action(async (options) => (await import("./worker.js")).workerCommand(options));

command("critical", "find where the outcome changes between reaching until and settling")
  .requiredOption("--parameter <name>", "the number under define to vary")
  .requiredOption("--between <values...>", "two values with different outcomes")
  .action(async (file, options) => (await import("./critical.js")).criticalCommand(file, options));

command(
  "view",
  "solve and explore a problem in the browser",
  "a problem file, an outline or a mesh, followed as it changes",
  "[file]",
)
  .option("--port <n>", "the port on 127.0.0.1 (default: a free one)")
  .option("--no-open", "do not open the browser")
  .action(async (file, options) => (await import("./view.js")).viewCommand(file, options));

program
  .command("examples")
  .description("list the examples, or copy one into this folder")
  .argument("[name]", "the example to copy, with the files that it needs")
  .option("--json", "print one JSON object and nothing else")
  .action(async (name, options) => (await import("./examples.js")).examplesCommand(name, options));

for (const each of [program, ...program.commands]) each.addHelpText("after", usageOf(each.name()));

// A reader that stops early, as `head` does, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError && error.exitCode === 0))
    fail(error, process.argv.includes("--json"));
}
