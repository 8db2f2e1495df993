import { CommanderError } from "commander";
import { InputError, reasonOf } from "../errors.js";

/** The text of the files that were read, so that a message can show the line at fault. */
export const texts = new Map<string, string>();

function excerpt({ file, line, column }: NonNullable<InputError["position"]>): string[] {
  const text = file && line ? texts.get(file)?.split("\n")[line - 1] : undefined;
  if (!text?.trim() || !column) return [];
  const start = Math.max(0, column - 60);
  return [
    `    ${text.slice(start, start + 110).replaceAll("\t", " ")}`,
    `    ${" ".repeat(column - 1 - start)}^`,
  ];
}

/** A slip on the command line can put the address of a queue into any message. */
export const withoutPasswords = (text: string): string => text.replace(/(rediss?:\/*)[^\n]*@/gi, "$1***@");

/** Reports an error and sets the exit status: 2 for bad input, 1 for anything else. */
export function fail(error: unknown, json: boolean): void {
  const isInput = error instanceof InputError || error instanceof CommanderError;
  const reason = error instanceof CommanderError ? error.message : reasonOf(error);
  const { position = {}, hint } = error instanceof InputError ? error : {};
  const where = [position.file, position.line, position.column]
    .filter((part) => part !== undefined)
    .join(":");
  // Commander has printed its own message.
  if (!(error instanceof CommanderError)) {
    const lines = [`${where || "caloric"}: ${reason}`, ...excerpt(position), ...(hint ? [`  ${hint}`] : [])];
    process.stderr.write(withoutPasswords(`${lines.join("\n")}\n`));
  }
  const answer = { status: "failed", reason: withoutPasswords(reason), hint, ...position };
  if (json) process.stdout.write(`${JSON.stringify(answer)}\n`);
  process.exitCode = isInput ? 2 : 1;
}
