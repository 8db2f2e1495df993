/** Elements are made from nodes and strings, never from markup, so whatever a problem says stays text. */

type Child = Node | string | false | undefined;

const given = (children: readonly Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML" | "style">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...given(children));
  return element;
}

export function makeSvg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...given(children));
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...given(children));
}

export function byId<Tag extends keyof HTMLElementTagNameMap = "div">(
  id: string,
  _tag?: Tag,
): HTMLElementTagNameMap[Tag] {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no element "${id}"`);
  return element as HTMLElementTagNameMap[Tag];
}

/** Leaves the options alone if they are the same, so that an open menu stays open. */
export function setOptions(
  select: HTMLSelectElement,
  options: readonly { value: string; text: string; title?: string }[],
  chosen: string,
): void {
  const keyOf = (list: Iterable<{ value: string; text: string }>): string =>
    JSON.stringify(Array.from(list, ({ value, text }) => [value, text]));
  if (keyOf(select.options) !== keyOf(options))
    fill(select, ...options.map((option) => make("option", option)));
  select.value = chosen;
}

export function download(name: string, content: Blob | string | ArrayBuffer, type = "text/plain"): void {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content], { type }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let toastTimer: ReturnType<typeof setTimeout> | undefined;

/** Says something for as long as it takes to read. */
export function toast(message: string): void {
  const element = byId("toast");
  element.textContent = message.slice(0, 400);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(element), 2500 + 45 * element.textContent.length);
}

/** A click beside a dialog closes it. */
export function dialogById(id: string): HTMLDialogElement {
  const dialog = byId(id, "dialog");
  dialog.addEventListener("pointerdown", ({ target }) => target === dialog && dialog.close());
  return dialog;
}
