// Server mode: long-lived processes, at most one for each job, that are sent programs as lines of JSON.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { GenericSchema } from 'valibot';
import { countersOf, type Hits } from '../../model/coverage.js';
import { describeFailure } from '../../model/failure.js';
import type { Capabilities, Implementation, Program } from '../../model/implementation.js';
import type { Breakdown } from '../../model/outcome.js';
import { Connection, type Answer } from './connection.js';
import { cannotStart, infoOf, launcherOf, type Setup } from './launch.js';
import { atOurEnd, type Launch } from './processes.js';
import {
  checkReply,
  greeting,
  pointsReply,
  PROTOCOL,
  readCheck,
  readRun,
  runReply,
  tooMuchOutput,
  type Greeting,
} from './protocol.js';
import { bareSource } from './quotes.js';

const DEFAULT_START_TIMEOUT = 60;
const POINTS_TIMEOUT = 60;

export async function openServer(setup: Setup, command: string[]): Promise<Implementation> {
  const pool = new Pool(setup, launcherOf(setup, command).launch());
  const { name, version, capabilities } = await pool.open().catch(async (error: unknown) => {
    await pool.close();
    throw error;
  });

  const requestFor = (program: Program) => ({
    source: bareSource(program),
    // The file's name is left out: the expectations could be read from it.
    directory: dirname(program.path ?? resolve(program.file)),
    importPaths: setup.importPaths,
    timeout: program.timeout,
  });
  let hits: Hits | undefined;
  const countInto = (into: Hits) => void (hits = into);
  const pointsIn = async (file: string) => {
    const answer = await pool.ask({ type: 'points', file, timeout: POINTS_TIMEOUT }, pointsReply);
    return answer.type === 'reply' ? answer.value.points : undefined;
  };

  return {
    ...(capabilities.includes('coverage') && { countInto, pointsIn }),
    info: infoOf(setup, capabilitiesOf(capabilities), name === setup.name ? version : `${name} ${version}`),
    async run(program) {
      const { replies, repliesFor = [], stdin = '', args = [] } = program;
      const request = { type: 'run', replies, repliesFor, stdin, args, ...(hits && { coverage: true }) };
      const answer = await pool.ask({ ...request, ...requestFor(program) }, runReply);
      if (answer.type !== 'reply') return { output: '', logs: [], ending: answer };
      for (const [file, counts] of Object.entries(answer.value.coverage ?? {})) {
        for (const [id, count] of Object.entries(counts))
          if (hits) countersOf(hits)(file, Number(id)).count += count;
      }
      const most = setup.limits.output;
      if (answer.value.output.length > most) return { output: '', logs: [], ending: tooMuchOutput(most) };
      return readRun(answer.value, program);
    },
    async check(program, { strict }) {
      const answer = await pool.ask({ type: 'check', strict, ...requestFor(program) }, checkReply);
      return answer.type === 'reply' ? readCheck(answer.value, program) : answer;
    },
    close: () => pool.close(),
  };
}

function capabilitiesOf(offered: string[]): Capabilities {
  const check = offered.includes('check');
  return {
    replies: offered.includes('replies'),
    prompts: offered.includes('prompts'),
    input: offered.includes('input'),
    logs: offered.includes('logs'),
    errorLines: offered.includes('error-lines'),
    check,
    strict: check && offered.includes('strict'),
    inferredTypes: check && offered.includes('inferred-types'),
  };
}

type Lease = { type: 'server'; server: Connection; used: boolean; greeting?: Greeting } | Breakdown;

class Pool {
  private readonly servers = new Set<Connection>();
  private readonly idle: (Lease & { type: 'server' })[] = [];
  private readonly waiting: ((lease: Lease) => void)[] = [];
  /** Ours to remove, since a server that is killed cannot tidy up. */
  private readonly scratch = mkdtempSync(join(tmpdir(), 'dana-test-'));
  private readonly tidy = () => rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 });
  private readonly forget = atOurEnd(this.tidy);
  private starting = 0;
  private lastId = 0;
  private closed = false;

  constructor(
    private readonly setup: Setup,
    private readonly launch: Launch,
  ) {}

  /** Starts the first server. If that fails, the run cannot be made. */
  async open(): Promise<Greeting> {
    const lease = await this.start();
    if (lease.type !== 'server') {
      const detail = lease.type === 'crash' ? lease.detail : undefined;
      throw cannotStart(this.setup, [describeFailure(lease), detail].join('\n').trim());
    }
    this.offer(lease);
    return lease.greeting!;
  }

  async ask<Reply extends { id: number }>(
    question: { type: string; timeout: number; [key: string]: unknown },
    schema: GenericSchema<unknown, Reply>,
  ): Promise<Answer<Reply>> {
    const request = { id: ++this.lastId, ...question };
    const askOne = async (lease: Lease): Promise<Answer<Reply>> => {
      if (lease.type !== 'server') return lease;
      let answer = await lease.server.ask(request, schema, request.timeout);
      if (answer.type === 'reply' && answer.value.id !== request.id) {
        answer = lease.server.crash(`the server answered request ${answer.value.id}, not ${request.id}`);
      }
      // An earlier program may have left the server dying. Only a fresh one can convict this program.
      if (answer.type === 'crash' && lease.used) return askOne(await this.start());
      if (lease.server.usable) this.offer({ ...lease, used: true });
      return answer;
    };
    return askOne(await this.acquire());
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.servers].map((server) => server.close()));
    if (this.forget()) this.tidy();
  }

  /** Whichever comes first: a server that another test has finished with, or a new one. */
  private acquire(): Promise<Lease> {
    const lease = this.idle.pop();
    if (lease) return lease.server.usable ? Promise.resolve(lease) : this.acquire();
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      if (this.starting >= this.waiting.length) return;
      this.starting++;
      void this.start().then((started) => {
        this.starting--;
        this.offer(started);
      });
    });
  }

  private offer(lease: Lease): void {
    const next = this.waiting.shift();
    if (next) next(lease);
    else if (lease.type === 'server') this.idle.push(lease);
  }

  private async start(): Promise<Lease> {
    if (this.closed) return { type: 'crash', message: 'the server was closed' };
    const { config, limits } = this.setup;
    const server = new Connection(this.launch, limits.output);
    this.servers.add(server);
    void server.ended.then(() => this.servers.delete(server));
    const seconds = config['start-timeout'] ?? DEFAULT_START_TIMEOUT;
    const hello = {
      type: 'hello',
      protocol: PROTOCOL,
      limits: { output: limits.output, memory: limits.memory },
      scratch: this.scratch,
    };
    const answer = await server.ask(hello, greeting, seconds);
    if (answer.type === 'reply') return { type: 'server', server, used: false, greeting: answer.value };
    if (answer.type === 'crash') return { ...answer, message: `no handshake: ${answer.message}` };
    return server.crash(`no handshake: ${describeFailure(answer)} (see 'start-timeout')`);
  }
}
