import ts from "typescript";
import { readModule } from "./modules.js";

const isHidden = (node) => /@internal/.test(node.getFullText().slice(0, node.getLeadingTriviaWidth()));

/** The statement that declares a name as a module sees it, and the module that has it. */
function declarationOf(name, path, read) {
  const { statements, imports } = read(path);
  const node = statements.find((statement) => statement.name?.text === name);
  if (node) return { node, path };
  const from = imports.find(({ names }) => names.includes(name))?.from;
  return from?.startsWith("src/") ? declarationOf(name, from, read) : undefined;
}

/** The members of all that a module's exports lead to, by the name of the type or function, in sorted words; `...A` is a base. */
export function membersBehind(entry) {
  const [modules, found] = [new Map(), {}];
  const read = (path) => modules.get(path) ?? modules.set(path, readModule(path)).get(path);
  const follow = (name, from) => {
    const { node, path } = (!(name in found) && declarationOf(name, from, read)) || {};
    if (!node) return;
    found[name] = [];
    const visit = (child, prefix) => {
      const isMember = ts.isTypeElement(child) || ts.isPropertyDeclaration(child);
      if (ts.isBlock(child) || (isMember && isHidden(child))) return;
      const key = isMember && child.name ? prefix + child.name.text : undefined;
      if (key) found[name].push(key);
      if (ts.isTypeReferenceNode(child)) follow(child.typeName.text, path);
      if (ts.isExpressionWithTypeArguments(child)) {
        found[name].push(`...${child.getText()}`);
        follow(child.expression.text, path);
      }
      ts.forEachChild(child, (next) => visit(next, key ? `${key}.` : prefix));
    };
    visit(node, "");
  };
  for (const name of read(entry).exports) follow(name, entry);
  return Object.fromEntries(
    Object.entries(found).flatMap(([name, keys]) => (keys.length > 0 ? [[name, keys.sort().join(" ")]] : [])),
  );
}
