import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";

const root = new URL("../../", import.meta.url);

/** The names that an import or a re-export takes; `*` stands for all. */
function namesTaken(statement) {
  const bindings = statement.exportClause ?? statement.importClause?.namedBindings;
  if (bindings?.elements) return bindings.elements.map((each) => (each.propertyName ?? each.name).text);
  return ["*"];
}

function namesGiven(statement) {
  if (ts.isExportDeclaration(statement))
    return statement.exportClause?.elements?.map((each) => each.name.text) ?? [];
  if (!statement.modifiers?.some((modifier) => modifier.kind === ts.SyntaxKind.ExportKeyword)) return [];
  return (statement.declarationList?.declarations ?? [statement]).flatMap(({ name }) =>
    name?.elements ? name.elements.map((each) => each.name.text) : (name?.text ?? []),
  );
}

/** A module's `imports`, each with the module it is `from` and the `names` taken, and its `exports`. */
export function readModule(path, text = readFileSync(new URL(path, root), "utf8")) {
  const resolve = (specifier) =>
    specifier.startsWith(".")
      ? posix
          .join(posix.dirname(path), specifier)
          .replace(/^dist\//, "src/")
          .replace(/^((?:src|viewer)\/.*)\.js$/, "$1.ts")
      : specifier;
  const { statements } = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const imports = statements
    .filter((statement) => statement.moduleSpecifier)
    .map((statement) => ({
      from: resolve(statement.moduleSpecifier.text),
      names: namesTaken(statement),
      typeOnly: (statement.importClause ?? statement).isTypeOnly,
    }));
  for (const [, specifier] of text.matchAll(/\bimport\(\s*"([^"]+)"/g))
    imports.push({ from: resolve(specifier), names: ["*"], late: true });
  return { path, text, statements, imports, exports: statements.flatMap(namesGiven) };
}

export const modulesIn = (folder) =>
  readdirSync(new URL(folder, root), { recursive: true })
    .filter((name) => /(?<!\.d)\.[jt]s$/.test(name))
    .map((name) => readModule(posix.join(folder, name.replaceAll("\\", "/"))));
