import { InputError, type Place } from "../errors.js";
import { adviceOnGap, adviceOnSign, DECIMALS } from "./advice.js";
import type { Expression } from "./expression.js";
import { type Token, tokenise } from "./tokens.js";

const COMPARISONS = ["<", "<=", ">", ">=", "=", "!="];
const MAX_DEPTH = 100;
const MAX_TOKENS = 4000;

/** Recursive descent, one method per level of precedence. A leading minus covers the whole product. */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly place: Place,
  ) {
    this.tokens = tokenise(text);
    if (this.tokens.length > MAX_TOKENS) this.fail(`the formula has more than ${MAX_TOKENS} parts`);
    this.refuseDecimalDots();
  }

  formula(): Expression {
    return this.chain(["or"], () => this.chain(["and"], () => this.negation()));
  }

  equation(example: string): [Expression, Expression] {
    const left = this.sum();
    if (this.next.kind === "end") this.fail('there is no "="', `Write an equation, such as ${example}.`);
    if (!this.take("=")) this.unexpected();
    const start = this.next;
    const right = this.formula();
    const chained = (e: Expression): boolean =>
      e.kind === "call" && (e.name === "=" || (e.name === "and" && e.args.some(chained)));
    if (chained(right) && start.text !== "(") this.fail('there is more than one "="', undefined, start);
    return [left, right];
  }

  finish<T>(result: T): T {
    if (this.next.kind !== "end") this.unexpected();
    return result;
  }

  /** Older print has 0·5 for a half. 5·10³ is a product. */
  private refuseDecimalDots(): void {
    const dot = /(?<![\p{L}\d_.^])\d+·(?!10(?:[\^⁺⁻¹²³⁴-⁹]|\*\*))\d+/u.exec(this.text);
    if (!dot) return;
    const at: Token = { kind: "number", text: dot[0], offset: dot.index };
    this.fail(
      `${dot[0]} may be a decimal or a product`,
      "Write a decimal with a point, and a product with *.",
      at,
    );
  }

  /** Only min and max take any number of arguments, so that a decimal comma would pass. */
  private refuseDecimalCommas(name: Token, args: readonly Expression[]): void {
    const written = this.text.slice(name.offset, this.next.offset);
    if (!["min", "max"].includes(name.text) || args.length < 3 || !written.includes(", ")) return;
    for (const { kind, at } of args) {
      const start = at?.offset ?? 0;
      if (kind === "number" && /^\d,$/.test(this.text.slice(start - 2, start)))
        this.fail(
          `a comma between digits in ${name.text}(…) may mark decimals`,
          `${DECIMALS} Between arguments, put a space after each comma.`,
          name,
        );
    }
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private take(...signs: string[]): Token | undefined {
    return this.next.kind === "sign" && signs.includes(this.next.text)
      ? this.tokens[this.position++]
      : undefined;
  }

  private node(token: Token, name: string, ...args: Expression[]): Expression {
    return { kind: "call", name, args, at: { ...this.place, offset: token.offset } };
  }

  private chain(signs: string[], operand: () => Expression): Expression {
    let left = operand();
    for (let sign = this.take(...signs); sign; sign = this.take(...signs)) {
      left = this.node(sign, sign.text, left, operand());
    }
    return left;
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > MAX_DEPTH) this.fail(`the formula is nested more than ${MAX_DEPTH} deep`);
    const e = parse();
    this.depth--;
    return e;
  }

  private negation(): Expression {
    const not = this.take("not");
    return not ? this.nested(() => this.node(not, "not", this.negation())) : this.comparison();
  }

  /** a < b < c means a < b and b < c. */
  private comparison(): Expression {
    let left = this.sum();
    let all: Expression | undefined;
    for (let sign = this.take(...COMPARISONS); sign; sign = this.take(...COMPARISONS)) {
      const right = this.sum();
      const link = this.node(sign, sign.text, left, right);
      all = all ? this.node(sign, "and", all, link) : link;
      left = right;
    }
    return all ?? left;
  }

  private sum(): Expression {
    const product = (): Expression => this.chain(["*", "/"], () => this.signed(() => this.power()));
    return this.chain(["+", "-"], () => this.signed(product));
  }

  private signed(operand: () => Expression): Expression {
    const sign = this.take("-", "+");
    if (!sign) return operand();
    const e = this.nested(() => this.signed(operand));
    return sign.text === "-" ? this.node(sign, "neg", e) : e;
  }

  private power(): Expression {
    let base = this.atom();
    if (this.next.kind === "exponent") {
      const raised = this.tokens[this.position++];
      base = this.node(raised, "^", base, { kind: "number", value: Number(raised.text) });
    }
    const sign = this.take("^");
    return sign
      ? this.nested(() =>
          this.node(
            sign,
            "^",
            base,
            this.signed(() => this.power()),
          ),
        )
      : base;
  }

  private atom(): Expression {
    const token = this.next;
    const at = { ...this.place, offset: token.offset };
    if (token.kind === "number" || token.kind === "name") {
      this.position++;
      if (token.kind === "number") return { kind: "number", value: Number(token.text), at };
      const open = this.take("(");
      if (!open) return { kind: "name", name: token.text, at };
      const args = this.list(open, ")");
      this.refuseDecimalCommas(token, args);
      return this.node(token, token.text, ...args);
    }
    if (this.take("[")) return this.node(token, "list", ...this.list(token, "]"));
    if (this.take("(")) {
      const inner = this.nested(() => this.formula());
      this.close(token, ")");
      return inner;
    }
    if (token.kind === "end")
      this.fail(this.position ? "the formula ends too early" : "the formula is empty");
    const advice = adviceOnSign(this.text.slice(token.offset));
    if (advice && token.text !== ",") this.fail(`"${token.text}" is not understood here`, advice);
    return this.fail(`a number or a name should come before "${token.text}"`, advice);
  }

  private list(open: Token, closing: string): Expression[] {
    const items: Expression[] = [];
    if (this.take(closing)) return items;
    do items.push(this.nested(() => this.formula()));
    while (this.take(","));
    this.close(open, closing);
    return items;
  }

  private close(open: Token, closing: string): void {
    if (this.take(closing)) return;
    if (this.next.kind === "end" || [")", "]"].includes(this.next.text)) {
      this.fail(
        `unbalanced brackets: this "${open.text}" is never closed`,
        `Add the missing "${closing}".`,
        open,
      );
    }
    this.unexpected();
  }

  private unexpected(): never {
    const { kind, text, offset } = this.next;
    const [head, rest] = [this.text.slice(0, offset), this.text.slice(offset)];
    if ([")", "]"].includes(text)) this.fail(`unbalanced brackets: this "${text}" closes nothing`);
    if (kind === "sign" && !["(", "["].includes(text))
      this.fail(`"${text}" is not understood here`, adviceOnSign(rest));
    const before = this.tokens[this.position - 1].text;
    this.fail(`an operator is missing before "${text}"`, adviceOnGap(head, rest, before, text));
  }

  private fail(cause: string, hint?: string, token: Token = this.next): never {
    throw new InputError(cause, { hint, place: { ...this.place, offset: token.offset } });
  }
}

/** Reads the formula that stands at `path` in a problem. Names and functions are not checked here. */
export function parseFormula(text: string | number, path: Place["path"], ofKey = false): Expression {
  if (typeof text === "number") return { kind: "number", value: text, at: { path } };
  const parser = new Parser(text, { path, ofKey });
  return parser.finish(parser.formula());
}

/** The two sides of an equation; `example` is shown when the text is not one. */
export function parseEquation(text: string, path: Place["path"], example: string): [Expression, Expression] {
  const parser = new Parser(text, { path });
  return parser.finish(parser.equation(example));
}
