import type { Ending, LogRecord, RunOptions, RunResult } from './api.js';
import type { Meter } from './limits.js';

/** What a run prints and logs, held to the output limit. */
export class Transcript {
  private output = '';
  private readonly logs: LogRecord[] = [];
  private length = 0;

  constructor(
    private readonly meter: Meter,
    private readonly host: Pick<RunOptions, 'onOutput' | 'onLog'>,
  ) {}

  print(text: string): void {
    this.count(text.length);
    if (this.host.onOutput) this.host.onOutput(text);
    else this.output += text;
  }

  log(record: LogRecord): void {
    this.count(record.message.length + 1);
    if (this.host.onLog) this.host.onLog(record);
    else this.logs.push(record);
  }

  finish(ending: Ending): RunResult {
    return { output: this.output, logs: this.logs, ending };
  }

  private count(length: number): void {
    this.length += length;
    if (this.length > this.meter.limits.output) throw this.meter.exceeded('output');
  }
}
