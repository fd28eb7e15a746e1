import type { Sink } from '../model/reporter.js';

const MS_BETWEEN_DRAWS = 100;
const MS_BETWEEN_LOG_LINES = 30_000;
const ERASE = '\r\x1b[K';

/** Progress of long work: one line that is redrawn on a terminal, and a new line now and then in a log. */
export class StatusLine {
  private lastShown = Date.now();
  private isOnScreen = false;

  constructor(private readonly sink: Sink) {}

  show(text: () => string): void {
    const { isTerminal, columns } = this.sink;
    if (Date.now() - this.lastShown < (isTerminal ? MS_BETWEEN_DRAWS : MS_BETWEEN_LOG_LINES)) return;
    this.lastShown = Date.now();
    this.isOnScreen = isTerminal;
    this.sink.write(isTerminal ? ERASE + text().slice(0, columns - 1) : `${text()}\n`);
  }

  clear(): void {
    if (this.isOnScreen) this.sink.write(ERASE);
    this.isOnScreen = false;
  }
}
