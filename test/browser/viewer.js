import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { mapIn, Picture } from "./pixels.js";

/** The page, as a user works it. */
export class Viewer {
  constructor(page) {
    this.page = page;
  }

  /** The text of an element if it can be seen, and otherwise nothing. */
  shown(selector) {
    return this.page.evaluate((selector) => {
      const element = document.querySelector(selector);
      // biome-ignore lint: the text as it is laid out is what a user reads
      return element?.checkVisibility() ? element.innerText : "";
    }, selector);
  }

  says(selector, pattern, timeout) {
    return expect.poll(() => this.shown(selector), { timeout }).toMatch(pattern);
  }

  /** Waits until the text in the editor has its picture, and nothing is being solved. */
  async finished() {
    await this.page.waitForSelector('body[aria-busy="false"]:not(.stale) #toolbar:not([inert])');
    await this.drawn();
  }

  drawn() {
    return this.page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
  }

  /** The reports on screen, with every digit. */
  async report() {
    const rows = await this.page.$$eval('#numbers td[title]:not([title=""])', (cells) =>
      cells.map((cell) => [cell.previousSibling.textContent, cell.title]),
    );
    return Object.fromEntries(rows.map(([name, digits]) => [name, Number(digits)]));
  }

  /**
   * Waits for these reports. Chromium's and Node's sine, exponential and power may differ in the last bit, so
   * equal means to 11 digits.
   */
  reports(expected) {
    const close = Object.entries(expected).map(([name, value]) => [
      name,
      expect.closeTo(value, 11 - Math.log10(Math.abs(value))),
    ]);
    expect(close).not.toEqual([]);
    return expect.poll(() => this.report()).toEqual(Object.fromEntries(close));
  }

  /** The text of a problem that is short enough to be laid out whole. */
  text() {
    return this.page.$$eval(".cm-line", (lines) => lines.map((line) => line.textContent).join("\n"));
  }

  async write(text) {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async solve(text) {
    await this.write(text);
    await this.page.keyboard.press("Control+Enter");
    await this.finished();
  }

  async scrub(frame) {
    await this.page.fill("#scrubber", String(frame));
    await this.drawn();
  }

  async frames() {
    return Number(await this.page.getAttribute("#scrubber", "max")) + 1;
  }

  async picture() {
    await this.drawn();
    const address = await this.page.$eval("#stage canvas", (canvas) => canvas.toDataURL());
    return new Picture(Buffer.from(address.split(",")[1], "base64"));
  }

  /** Finds the map of a domain with these bounds by its colours. Gives the place of a point on canvas and page. */
  async map(bounds) {
    const inCanvas = mapIn(await this.picture(), bounds);
    const { x, y } = await this.page.locator("#stage canvas").boundingBox();
    const onPage = (...point) => inCanvas(...point).map((pixel, axis) => pixel + [x, y][axis]);
    return { inCanvas, onPage };
  }

  /** The tooltip at a place on the page. */
  async hover(place) {
    await this.page.mouse.move(...place);
    await this.drawn();
    return this.shown("#tooltip");
  }

  async drop(files) {
    await this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
      const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
      document.querySelector(".cm-content").dispatchEvent(event);
    }, files);
  }

  async share(id) {
    await this.page.click("#share summary");
    await this.page.click(`#${id}`);
  }

  async link() {
    await this.share("copy-link");
    await this.says("#toast", /Link copied/);
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The name and bytes of the file that an entry of the Share menu saves. */
  async saved(id) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.share(id)]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
}
