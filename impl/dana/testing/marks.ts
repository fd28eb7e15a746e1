// The runner sees that a test function ran because it prints a mark, from a line that is added to its body. That
// needs nothing of an implementation but `print`. The program of one call looks like this:
//
//   def test_a():
//       print("<<dana-test:enter 0>>")
//       assert ...
//   print("<<dana-test:call>>")
//   dana_test_result = test_a()
//   if dana_test_result == False:
//       print("<<dana-test:call>>", dana_test_result)
//   else:
//       print("<<dana-test:call>>")

import type { MarkedProgram, Marks, TestCall, TestFunction } from '../../common/api.js';
import type { ImportedTest } from './imported.js';
import { breaksIn, type Definition, endOf, isTest, type Statement } from './statements.js';

export type Source = Definition | ImportedTest;

/** Puts `text` in the place of `length` characters. At one offset, the edit of the deeper block goes first. */
interface Edit {
  at: number;
  length?: number;
  text: string;
  depth?: number;
}

const CALL = '<<dana-test:call>>';
const MARK = /<<dana-test:(enter|leave) (\d+)>>( False)?(?:\r?\n)?/g;
const RESULT = 'dana_test_result';
const ENTERED = 'dana_test_entered';

/** Only a result that may be False is printed, since another may be huge. `==` also waits for a promise. */
const printResult = (mark: string) => [
  `if ${RESULT} == False:`,
  `    print("${mark}", ${RESULT})`,
  'else:',
  `    print("${mark}")`,
];
const below = (indent: string, lines: string[]) => lines.map((line) => `\n${indent}${line}`).join('');

export class Marker {
  private readonly functions: TestFunction[];
  private readonly numbers: Map<TestFunction, number>;

  constructor(
    private readonly text: string,
    private readonly sources: ReadonlyMap<TestFunction, Source>,
    private readonly definitions: Definition[],
  ) {
    this.functions = [...sources.keys()];
    this.numbers = new Map(this.functions.map((each, index) => [each, index]));
  }

  observing(skipped: readonly TestFunction[], waits: boolean): MarkedProgram {
    const threaded = waits ? this.definitions.filter((it) => isTest(it) && !it.isSync) : [];
    const syncs = threaded.map(({ head }) => ({ at: head.start, text: 'sync ' }));
    return this.program([...this.entryMarks(this.functions, skipped), ...syncs], '', this.functions);
  }

  /**
   * Test functions that nothing else can lead to are left out of a call's program. Else each of a thousand
   * would be parsed a thousand times.
   */
  driver(helpers: readonly TestFunction[], alwaysKept: ReadonlySet<string>, hasMain: boolean) {
    const marks = this.entryMarks(helpers);
    const blanksBesides = this.blanks(alwaysKept);
    return (call: TestCall | undefined, kept: ReadonlySet<string>) => {
      const edits = [...blanksBesides(kept), ...marks];
      const callee = call?.callee.kind === 'imported' ? undefined : call?.callee;
      const tail = below('', [
        ...(call?.imports ?? []),
        `print("${CALL}")`,
        ...(call ? [`${RESULT} = ${call.code}`, ...printResult(CALL)] : []),
        // The file's own would run after the call.
        ...(hasMain ? ['def __main__():', '    pass'] : []),
      ]);
      if (!callee) return this.program(edits, `${tail}\n`);
      // A decorator may drop what the function raises or returns.
      const { first, head } = this.sources.get(callee) as Definition;
      return this.program(
        [...edits, ...this.entryMark(callee)],
        `${tail}\n`,
        first === head ? [] : [callee],
        callee,
      );
    };
  }

  /** Neighbours are blanked by one edit, so that a call costs little more than the text that it keeps. */
  private blanks(alwaysKept: ReadonlySet<string>): (kept: ReadonlySet<string>) => Edit[] {
    const last = { start: this.text.length, line: breaksIn(this.text) + 1 };
    type Span = [from: typeof last, to: typeof last];
    const [runs, byName] = [[] as Span[], new Map<string, Span[]>()];
    for (const { name, head, next = last } of this.definitions) {
      if (!isTest({ name }) || head.indent || alwaysKept.has(name)) continue;
      byName.set(name, [...(byName.get(name) ?? []), [head, next]]);
      runs.push([runs.at(-1)?.[1] === head ? runs.pop()![0] : head, next]);
    }
    return (kept) => {
      // Each end of a kept function ends a stretch of blanks, or begins one.
      const ends = [...runs, ...[...kept].flatMap((name) => byName.get(name) ?? [])]
        .flat()
        .sort((a, b) => a.start - b.start);
      return ends.flatMap((from, index) => {
        const to = ends[index + 1]!;
        return index % 2 || from === to
          ? []
          : { at: from.start, length: to.start - from.start, text: '\n'.repeat(to.line - from.line) };
      });
    };
  }

  private mark(kind: 'enter' | 'leave', each: TestFunction): string {
    return `<<dana-test:${kind} ${this.numbers.get(each)}>>`;
  }

  /** A helper with parameters may be called a million times, so it prints its mark only once. */
  private entryMarks(functions: readonly TestFunction[], skipped: readonly TestFunction[] = []): Edit[] {
    const isHelper = (each: TestFunction) => each.kind === 'needs-arguments';
    const list = functions.some(isHelper) ? [{ at: 0, text: `${ENTERED} = []\n`, depth: Infinity }] : [];
    return [
      ...list,
      ...functions.flatMap((each) => this.entryMark(each, isHelper(each), skipped.includes(each))),
    ];
  }

  private entryMark(each: TestFunction, isOnce = false, isSkipped = false): Edit[] {
    const source = this.sources.get(each)!;
    const number = this.numbers.get(each)!;
    const [print, own] = [`print("${this.mark('enter', each)}")`, `dana_test_${number}`];
    const def = `${source.isSync ? 'sync ' : ''}def`;
    if (!('head' in source)) {
      const body = [
        print,
        `${RESULT} = ${own}()`,
        ...printResult(this.mark('leave', each)),
        `return ${RESULT}`,
      ];
      const wrapper =
        below('', [`${own} = ${source.name}`, `${def} ${source.name}():`]) + below('    ', body);
      return [{ at: endOf(source.by), text: wrapper }];
    }
    const {
      first,
      head,
      body: [opening],
    } = source;
    // Aitomatic's Dana takes a body of comments alone.
    if (!opening && head.code.endsWith(':'))
      return [{ at: endOf(head), text: below(head.indent, [`    ${print}`]) }];
    // A pipeline has no statements, so it gets one more stage.
    if (!opening) {
      const stage = `def ${own}(value):${below(head.indent, [`    ${print}`, '    return value', ''])}`;
      return [
        { at: first.start, text: stage },
        { at: endOf(head), text: ` | ${own}` },
      ];
    }
    const lines = isOnce
      ? [`if ${number} not in ${ENTERED}:`, `    ${ENTERED}.append(${number})`, `    ${print}`]
      : [print];
    const added = below(opening.indent, [...lines, ...(isSkipped ? ['return None'] : []), '']);
    const isInline = opening.line === head.line;
    return [{ at: opening.start, text: isInline ? added : added.trimStart(), depth: Infinity }];
  }

  /** Nothing for a function with parameters, which may be meant to fail, or with a `return` inside a line. */
  private exitMarks(each: TestFunction): Edit[] {
    const source = this.sources.get(each)!;
    if (!('head' in source) || source.parameters.length > 0 || !source.body[0]) return [];
    const inner = source.body.some(({ code }) => /\bdef\b/.test(code))
      ? this.definitions
          .filter(({ head }) => source.body.includes(head))
          .flatMap(({ head, body }) => [head, ...body])
      : [];
    const returns = source.body.filter((it) => /\breturn\b/.test(it.code) && !inner.includes(it));
    if (returns.some(({ code }) => !/^return\b[^;]*$/.test(code))) return [];
    const mark = this.mark('leave', each);
    const after = (statement: Statement, { indent }: Statement, lines: string[]) => ({
      at: endOf(statement),
      text: below(indent, lines),
      depth: indent.length,
    });
    return [
      ...returns.flatMap((it) => [
        { at: it.start, length: 'return'.length, text: `${RESULT} =${it.code === 'return' ? ' None' : ''}` },
        after(it, it, [...printResult(mark), `return ${RESULT}`]),
      ]),
      after(source.body.at(-1)!, source.body[0], [`print("${mark}")`]),
    ];
  }

  /** It adds marks to the exits of those that are `watched`, where it can. */
  private program(
    given: Edit[],
    tail: string,
    watched: TestFunction[] = [],
    callee?: TestFunction,
  ): MarkedProgram {
    const exits = new Map(watched.map((each) => [each, this.exitMarks(each)]));
    const marksExits = (each: TestFunction) => each.kind === 'imported' || Boolean(exits.get(each)?.length);
    const edits = [...given, ...[...exits.values()].flat()];
    const made: Edit[] = [];
    let [text, position] = ['', 0];
    for (const edit of edits.sort((a, b) => a.at - b.at || (b.depth ?? 0) - (a.depth ?? 0))) {
      // It lies in a function that is left out.
      if (edit.at < position) continue;
      made.push(edit);
      text += this.text.slice(position, edit.at) + edit.text;
      position = edit.at + (edit.length ?? 0);
    }
    return {
      text: text + this.text.slice(position) + tail,
      lineOf: (line) => this.lineOf(line, made),
      read: (output) => this.read(output, callee, marksExits),
    };
  }

  /** An added line stands for the one that it was added to. */
  private lineOf(line: number, edits: Edit[]): number | undefined {
    let shift = 0;
    for (const { at, text } of edits.filter(({ length }) => !length)) {
      const start = breaksIn(this.text.slice(0, at)) + 1;
      if (line <= start + shift + breaksIn(text)) return Math.min(line - shift, start);
      shift += breaksIn(text);
    }
    return line - shift > breaksIn(this.text) + 1 ? undefined : line - shift;
  }

  private read(
    printed: string,
    callee: TestFunction | undefined,
    marksExits: (each: TestFunction) => boolean,
  ): Marks {
    const open = new Map<TestFunction, number>();
    const gaveFalse = new Set<TestFunction>();
    for (const [, kind, number, isFalse] of printed.matchAll(MARK)) {
      const each = this.functions[Number(number)];
      if (each) open.set(each, (open.get(each) ?? 0) + (kind === 'enter' ? 1 : -1));
      if (each && isFalse) gaveFalse.add(each);
    }
    const [, during, after] = printed.split(CALL);
    // A call that it left on a thread may print later.
    const output = `${during?.replace(/^\r?\n/, '')}${after?.replace(/^.*\r?\n?/, '') ?? ''}`;
    const ending = after === undefined ? undefined : /^ False(\r?\n|$)/.test(after) ? 'false' : 'returned';
    const source = callee && this.sources.get(callee)!;
    // A pipeline's mark is its last stage, which an error keeps it from.
    const isCutShort = !ending && source && 'body' in source && source.body.length === 0;
    const isEntered = !callee || isCutShort || output.includes(this.mark('enter', callee));
    return {
      entered: new Set(open.keys()),
      raised: [...open].flatMap(([each, calls]) => (calls > 0 && marksExits(each) ? each : [])),
      gaveFalse: [...gaveFalse].filter(
        ({ name }) => !new RegExp(`^\\s*assert\\b.*\\b${name}\\(`, 'm').test(this.text),
      ),
      call: during === undefined ? undefined : { output: output.replace(MARK, ''), ending, isEntered },
    };
  }
}
