import { InputError, type Place } from "../errors.js";
import type { Expression } from "./expression.js";

interface Token {
  readonly kind: "number" | "name" | "sign" | "end";
  readonly text: string;
  readonly offset: number;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\d_]*`;
const TOKEN = new RegExp(
  String.raw`(\d+\.?\d*(?:[eE][-+]?\d+)?|\.\d+(?:[eE][-+]?\d+)?)|(${NAME}(?:\.${NAME})*)|"([^"]+)"|(\*\*|[<>=!]=|\S)`,
  "gu",
);
const SPELLINGS = new Map(
  Object.entries({ "**": "^", "==": "=", "−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", π: "pi" }),
);
const ADVICE = new Map(
  Object.entries({
    "&": 'Write "and".',
    "|": 'Write "or", or abs(…) for an absolute value.',
    "!": 'Write "not", or gamma(n + 1) for a factorial.',
    "?": "Write if(condition, a, b).",
    "%": "Write mod(a, b).",
    "{": "Use round brackets.",
    "²": "Write ^2.",
    "³": "Write ^3.",
    "'": "Write dt(u) or dx(u) for a derivative.",
    ",": "Write decimals with a point, as in 1.5.",
  }),
);
const WORDS = ["and", "or", "not"];
const COMPARISONS = ["<", "<=", ">", ">=", "=", "!="];
const MAX_DEPTH = 100;
const MAX_TOKENS = 4000;

export const isName = (text: string): boolean =>
  new RegExp(`^${NAME}$`, "u").test(text) && !WORDS.includes(text);

function tokenise(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map(({ 1: number, 2: name, 3: quoted, 4: sign, index }): Token => {
    const written = number ?? name ?? quoted ?? sign;
    const kind = number ? "number" : sign || WORDS.includes(name) ? "sign" : "name";
    return { kind, text: SPELLINGS.get(written) ?? written, offset: index };
  });
  return [...tokens, { kind: "end", text: "", offset: text.trimEnd().length }];
}

/** Recursive descent, one method per level of precedence. A leading minus covers the whole product. */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(
    text: string,
    private readonly place: Place,
  ) {
    this.tokens = tokenise(text);
    if (this.tokens.length > MAX_TOKENS) this.fail(`the formula has more than ${MAX_TOKENS} parts`);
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
    const base = this.atom();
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
      return open
        ? this.node(token, token.text, ...this.list(open, ")"))
        : { kind: "name", name: token.text, at };
    }
    if (this.take("[")) return this.node(token, "list", ...this.list(token, "]"));
    if (this.take("(")) {
      const inner = this.nested(() => this.formula());
      this.close(token, ")");
      return inner;
    }
    if (token.kind === "end")
      this.fail(this.position ? "the formula ends too early" : "the formula is empty");
    return this.fail(`a number or a name should come before "${token.text}"`, ADVICE.get(token.text));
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
    const { kind, text } = this.next;
    if ([")", "]"].includes(text)) this.fail(`unbalanced brackets: this "${text}" closes nothing`);
    if (kind === "sign" && text !== "(") this.fail(`"${text}" is not understood here`, ADVICE.get(text));
    const before = this.tokens[this.position - 1].text;
    this.fail(`an operator is missing before "${text}"`, `For a product, write ${before}*${text}.`);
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
