// One server process, which is asked one thing at a time.

import type { GenericSchema } from 'valibot';
import type { Breakdown } from '../../model/outcome.js';
import { after, Child, describeExit, type Launch } from './processes.js';
import { readJson, tooMuchOutput } from './protocol.js';

export type Answer<Value> = { type: 'reply'; value: Value } | Breakdown;

const DETAIL_LENGTH = 4000;
const EXCERPT_LENGTH = 200;
/** JSON may spell one character with six, and a reply holds more than output. */
const longestReply = (outputLimit: number) => 6 * outputLimit + 2 ** 20;

export class Connection {
  readonly ended: Promise<unknown>;
  /** After one, the server is killed, since nothing more that it says can be trusted. */
  private breakdown?: Breakdown;
  private readonly child: Child;
  private unfinishedLine = '';
  private stderrTail = '';
  private onAnswer?: (answer: Answer<string>) => void;

  constructor(
    launch: Launch,
    private readonly outputLimit: number,
  ) {
    this.child = new Child(launch);
    const { stdout, stderr } = this.child.process;
    stdout.setEncoding('utf8').on('data', (text: string) => this.receive(text));
    stderr.setEncoding('utf8').on('data', (text: string) => {
      this.stderrTail = (this.stderrTail + text).slice(-DETAIL_LENGTH);
    });
    this.ended = this.child.ended.then((exit) => this.crash(`the server ${describeExit(exit)}`));
  }

  get usable(): boolean {
    return !this.breakdown;
  }

  async ask<Value>(
    request: object,
    schema: GenericSchema<unknown, Value>,
    seconds: number,
  ): Promise<Answer<Value>> {
    const answer = this.breakdown ?? (await this.exchange(JSON.stringify(request), seconds));
    if (answer.type !== 'reply') return answer;
    const read = readJson(answer.value, schema);
    if ('value' in read) return { type: 'reply', value: read.value };
    return this.crash(
      `the server's reply is garbled: ${read.problem}: ${answer.value.slice(0, EXCERPT_LENGTH)}`,
    );
  }

  crash(message: string): Breakdown {
    return this.breakDown({ type: 'crash', message, detail: this.stderrTail.trim() || undefined });
  }

  async close(): Promise<void> {
    this.crash('the server was closed');
    await this.ended;
  }

  private exchange(line: string, seconds: number): Promise<Answer<string>> {
    return new Promise((resolve) => {
      const onAnswer = (answer: Answer<string>) => {
        clearTimeout(timer);
        this.onAnswer = undefined;
        resolve(answer);
      };
      const timer = after(seconds, () => {
        if (this.onAnswer === onAnswer) this.breakDown({ type: 'timeout', seconds });
      });
      this.onAnswer = onAnswer;
      this.stderrTail = '';
      this.child.process.stdin.write(`${line}\n`);
    });
  }

  private receive(text: string): void {
    const pieces = text.split('\n');
    const rest = pieces.pop()!;
    for (const piece of pieces) {
      const line = (this.unfinishedLine + piece).trim();
      this.unfinishedLine = '';
      if (line === '') continue;
      if (this.onAnswer) this.onAnswer({ type: 'reply', value: line });
      else this.crash('the server spoke without being asked');
    }
    this.unfinishedLine += rest;
    if (this.unfinishedLine.length > longestReply(this.outputLimit)) {
      this.breakDown(tooMuchOutput(this.outputLimit));
    }
  }

  private breakDown(breakdown: Breakdown): Breakdown {
    this.breakdown ??= breakdown;
    this.child.kill();
    this.onAnswer?.(breakdown);
    return breakdown;
  }
}
