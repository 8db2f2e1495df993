const WIDTH = 30;
/** Milliseconds before the first drawing, and between drawings. */
const DELAY = 300;
const INTERVAL = 100;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar with the time left, drawn only on a terminal. */
export class ProgressBar {
  private start?: { time: number; fraction: number };
  private latest = 0;
  private due: number;
  private drawn = false;

  constructor(
    private readonly stream: { readonly isTTY?: boolean; write(text: string): unknown } = process.stderr,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.due = now() + DELAY;
  }

  readonly update = (fraction: number): void => {
    if (!this.stream.isTTY) return;
    const time = this.now();
    if (!this.start || fraction < this.latest) this.start = { time, fraction };
    this.latest = fraction;
    if (time < this.due) return;
    this.due = time + INTERVAL;
    const filled = Math.round(WIDTH * fraction);
    const gained = fraction - this.start.fraction;
    const left =
      gained > 0.005 ? `, ${duration(((time - this.start.time) * (1 - fraction)) / gained / 1000)} left` : "";
    const bar = "█".repeat(filled) + "░".repeat(WIDTH - filled);
    this.stream.write(`\r${bar} ${Math.floor(100 * fraction)}%${left}\x1b[K`);
    this.drawn = true;
  };

  /** Prints a line where the bar was. */
  readonly say = (line: string): void => {
    this.clear();
    this.stream.write(`${line}\n`);
  };

  clear(): void {
    if (this.drawn) this.stream.write("\r\x1b[K");
    this.drawn = false;
  }
}
