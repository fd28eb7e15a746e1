// One variable through branches, loops and handlers. The types that it can have at each point are worked out here.

import type { Dice } from '../dice.js';
import type { Sample } from '../sample.js';
import { laidOut } from './grammar.js';

const VALUES = { int: '1', str: '"a"', None: 'None', Pt: 'Pt(1)' };
type Member = keyof typeof VALUES;
const MEMBERS = Object.keys(VALUES) as Member[];
/** A state is the set of what the variable may hold, one bit for each. Where there is none, no path leads. */
type State = number;
const bit = (member: Member) => 1 << MEMBERS.indexOf(member);
const [ANYTHING, NONE, UNBOUND] = [15, bit('None'), 16];

interface Test {
  text: string;
  /** What may be held if it is true, and if it is false. */
  yes: State;
  no: State;
}

/** The states in which a statement is left in each way. `anywhere` is all that a handler may see. */
type Exits = Record<'next' | 'broken' | 'continued' | 'anywhere', State>;

interface Step {
  text: string;
  after(state: State): Exits;
}

const exits = (some: Partial<Exits>): Exits => ({ next: 0, broken: 0, continued: 0, anywhere: 0, ...some });
const joined = (...all: Exits[]): Exits =>
  all.reduce((a, b) => ({
    next: a.next | b.next,
    broken: a.broken | b.broken,
    continued: a.continued | b.continued,
    anywhere: a.anywhere | b.anywhere,
  }));
const opposite = (text: string, { yes, no }: Test): Test => ({ text, yes: no, no: yes });
const CHANCE: Test = { text: 'c', yes: ANYTHING | UNBOUND, no: ANYTHING | UNBOUND };

class Flow {
  /** What each probe has met. */
  readonly probes: State[] = [];
  readonly assignments: State[] = [];

  constructor(
    private readonly dice: Dice,
    private readonly place: string,
    /** Then it is never tested, since a test would be the first to read it. */
    private readonly mayBeUnbound: boolean,
  ) {}

  /** What is known of any other place is forgotten at a call, and in a handler. */
  private get isLocal(): boolean {
    return this.place === 'x';
  }

  test(depth = 0): Test {
    const { dice, place } = this;
    if (this.mayBeUnbound || !dice.percent(80)) return CHANCE;
    if (depth < 2 && dice.percent(30)) {
      const one = this.test(depth + 1);
      if (dice.percent(30)) return opposite(`not (${one.text})`, one);
      const other = this.test(depth + 1);
      return dice.percent(50)
        ? {
            text: `(${one.text} or ${other.text})`,
            yes: one.yes | (one.no & other.yes),
            no: one.no & other.no,
          }
        : {
            text: `(${one.text} and ${other.text})`,
            yes: one.yes & other.yes,
            no: one.no | (one.yes & other.no),
          };
    }
    const [a, b] = [dice.pick(['int', 'str', 'Pt'] as const), dice.pick(['str', 'int', 'Pt'] as const)];
    const [text, yes, negated] = dice.pick<[string, State, string?]>([
      [`${place} is None`, NONE, `${place} is not None`],
      [`${place} == None`, NONE, `None != ${place}`],
      [`isinstance(${place}, ${a})`, bit(a)],
      [`isinstance(${place}, (${a}, ${b}))`, bit(a) | bit(b)],
      [`isinstance(${place}, "${a}")`, bit(a)],
      [`type(${place}) == "${a}"`, bit(a), `"${a}" != type(${place})`],
      [`type(${place}) in ["${a}", "NoneType"]`, bit(a) | NONE, `type(${place}) not in ("${a}", "NoneType")`],
    ]);
    const test = { text, yes, no: ANYTHING & ~yes };
    if (dice.percent(10)) return { text: place, yes: ANYTHING & ~NONE, no: ANYTHING };
    return negated && dice.percent(50) ? opposite(negated, test) : test;
  }

  probe(): Step {
    const test = this.isLocal && this.dice.percent(25) ? this.test() : undefined;
    const index = this.probes.push(0) - 1;
    const { place } = this;
    const [value, passing] = !test
      ? [place, CHANCE.yes]
      : this.dice.pick<[string, State]>([
          [`${place} if ${test.text} else stop()`, test.yes],
          [`stop() if ${test.text} else ${place}`, test.no],
          [`[${place} for i in "a" if ${test.text}][0]`, test.yes],
        ]);
    const after = (state: State) => ((this.probes[index]! |= state & passing), exits({ next: state }));
    return { text: `p${index} = ${value}`, after };
  }

  block(depth: number, inLoop: boolean): Step {
    const steps = [
      this.step(depth, inLoop),
      ...this.dice.repeated(depth === 0 ? 75 : 40, 3, () => this.step(depth, inLoop)),
    ];
    const ways: [string, keyof Exits][] = [
      ['return', 'anywhere'],
      ['raise "a"', 'anywhere'],
      ['break', 'broken'],
      ['continue', 'continued'],
    ];
    if (depth > 0 && this.dice.percent(30)) {
      const [text, way] = this.dice.pick(inLoop ? ways : ways.slice(0, 2));
      steps.push({ text, after: (state) => exits({ [way]: state }) });
    }
    const after = (state: State) =>
      steps.reduce(
        (sofar, step) => joined({ ...sofar, next: 0 }, step.after(sofar.next)),
        exits({ next: state, anywhere: state }),
      );
    return { text: steps.map(({ text }) => text).join(' ;; '), after };
  }

  private step(depth: number, inLoop: boolean): Step {
    const { dice } = this;
    const kind = dice.between(0, depth > 2 ? 5 : this.isLocal ? 10 : 9);
    if (kind < 2) return this.probe();
    if (kind < 5) {
      const member = dice.pick(MEMBERS);
      const index = this.assignments.push(0) - 1;
      const after = (state: State) => {
        this.assignments[index]! |= state;
        return exits({ next: state && bit(member), anywhere: state && bit(member) });
      };
      return { text: `${this.place} = ${VALUES[member]}`, after };
    }
    if (kind === 10) return this.attempt(depth + 1, inLoop);
    const test = this.test();
    if (kind === 5)
      return { text: `assert ${test.text}`, after: (state) => exits({ next: state & test.yes }) };
    const body = this.block(depth + 1, inLoop || kind > 7);
    const otherwise = dice.percent(40) ? this.block(depth + 1, inLoop) : undefined;
    const rest = (state: State) => otherwise?.after(state) ?? exits({ next: state });
    const written = (head: string) =>
      `${head}:{ ${body.text} }; ${otherwise ? `else:{ ${otherwise.text} };` : ''}`;
    if (kind < 8)
      return {
        text: written(`if ${test.text}`),
        after: (state) => joined(body.after(state & test.yes), rest(state & test.no)),
      };

    const turn = kind === 8 ? CHANCE : dice.percent(25) ? { ...CHANCE, text: 'true', no: 0 } : test;
    const after = (state: State): Exits => {
      const { next, continued, broken, anywhere } = body.after(state & turn.yes);
      const again = state | next | continued;
      return again === state
        ? joined(exits({ next: broken, anywhere }), rest(state & turn.no))
        : after(again);
    };
    return { text: written(kind === 8 ? 'for i in range(c)' : `while ${turn.text}`), after };
  }

  private attempt(depth: number, inLoop: boolean): Step {
    const [body, handler] = [this.block(depth, inLoop), this.block(depth, inLoop)];
    const otherwise = this.dice.percent(30) ? this.block(depth, inLoop) : undefined;
    const last = this.dice.percent(30) ? this.probe() : undefined;
    const after = (state: State) => {
      const tried = body.after(state);
      const all = joined(
        { ...tried, next: 0 },
        otherwise?.after(tried.next) ?? tried,
        handler.after(tried.anywhere),
      );
      last?.after(all.anywhere);
      return all;
    };
    const clauses = [otherwise && `else:{ ${otherwise.text} };`, last && `finally:{ ${last.text} };`];
    return { text: [`try:{ ${body.text} }; except:{ ${handler.text} };`, ...clauses].join(' '), after };
  }
}

const UNION = 'int | str | Pt | None';
/** A place, the head of the function that holds it, and what it may hold at first. */
const PLACES: [string, string, State][] = [
  ['x', `def f(c: int, x: ${UNION}):{ `, ANYTHING],
  ['x', 'def f(c: int):{ x = 1 ;; ', bit('int')],
  ['x', 'def f(c: int):{ ', UNBOUND],
  ['b.x', `struct Box: x: ${UNION} ;; def f(c: int, b: Box):{ `, ANYTHING],
  ['private:x', `private:x: ${UNION} = 1 ;; def f(c: int):{ `, ANYTHING],
];

export function flow(dice: Dice): Sample {
  const [place, head, start] = dice.inTurn(PLACES);
  const flow = new Flow(dice, place, start === UNBOUND);
  const [body, last] = [flow.block(0, false), flow.probe()];
  last.after(body.after(start).next);
  // A closure sees what the variable holds when it is made, if nothing assigns it later.
  const ending =
    start === bit('int') && dice.percent(50) ? last.text.replace(/= x$/, '= (lambda :: x)()') : last.text;
  const whole = `${head}${body.text} ;; ${ending} };`;
  const needed = [
    /Pt/.test(whole) && 'struct Pt: x: int ;; ',
    /stop/.test(whole) && 'def stop():{ raise "a" }; ',
  ];
  const text = laidOut(needed.filter(Boolean).join('') + whole);
  const types = flow.probes.flatMap((state, index) =>
    state && !(state & UNBOUND) ? [[`p${index}`, MEMBERS.filter((it) => state & bit(it)).join(' | ')]] : [],
  );
  // A checker need not see that an assignment is never reached, and by default `None` narrows no hint.
  const known = flow.assignments.includes(0) ? undefined : Object.fromEntries(types);
  const sample: Sample = {
    language: 'dana',
    text,
    types: known,
    typesAreStrict: start === ANYTHING && whole.includes('x = None'),
  };
  const unbound = [...flow.probes.keys()].filter((index) => flow.probes[index]! & UNBOUND);
  if (start === UNBOUND && !text.includes(' x = ')) return { language: 'dana', text };
  if (unbound.length === 0) return { ...sample, accepted: 'strict' };
  const line = text.split('\n').findIndex((it) => it.includes(`p${unbound[0]} = `)) + 1;
  return unbound.length > 1 ? sample : { ...sample, fault: { line, code: 'unbound-variable', strict: true } };
}
