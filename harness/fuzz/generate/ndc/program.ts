// Fills the forms of Andy C++ with what is in scope.

import { wordsOf } from '../../signature.js';
import type { Dice } from '../dice.js';
import { Writer } from '../small/grammar.js';
import { FAULTS, FORMS, PIECES } from './forms.js';
import { node, nodesIn, type Node, type Part } from './tree.js';
import { fits, SCALARS, TYPES } from './types.js';

/** `careless` programs may be ill typed anywhere, and `faulty` ones are in exactly one statement. */
export type Manner = 'careful' | 'careless' | 'faulty';

interface Variable {
  name: string;
  /** All that is ever stored in it fits this. Of a function, the result. */
  type: string;
  isHinted?: boolean;
  /** Only of a function. */
  parameter?: string;
}

interface Scope {
  variables: Variable[];
  depth: number;
  loop?: string;
  function?: Variable;
}

const HOLE = /<(~|[a-z]+ |jump)([A-Z]\w*)?>|<([A-Z]\w*)>/g;
const NAMES = Object.keys(TYPES);
const COMMON = [...NAMES, 'Int', 'Int', 'Int', 'Number', 'Number', 'Number', 'Ints', 'Ints', 'String'];
const DEPTH = 4;
const PERCENT = { hint: 50, variable: 55, anyType: 25, slip: 40, slipAnywhere: 1, careless: 6, fault: 25 };

/** Which variables can stand in each kind of hole. */
const SUITS: Record<string, (it: Variable) => boolean> = {
  var: (it) => !it.parameter,
  loose: (it) => !it.parameter && !it.isHinted,
  hinted: (it) => Boolean(it.isHinted),
  callee: (it) => Boolean(it.parameter),
  simple: (it) => [...SCALARS, 'Number', 'Any'].includes(it.parameter ?? ''),
};

class Generator {
  private names = 0;
  private owesFault: boolean;

  constructor(
    private readonly dice: Dice,
    private readonly manner: Manner,
  ) {
    this.owesFault = manner === 'faulty';
  }

  program(): Node {
    const scope: Scope = { variables: [], depth: DEPTH };
    const statements = [
      ...this.dice.several(2, 4, () => this.choose(FORMS.Declaration!, 'Statement', scope)),
      ...this.dice.several(2, 4, () => this.statement(scope)),
    ];
    if (this.owesFault) statements.push(this.fault(scope));
    return node('Block', ...statements, ...shown(scope.variables));
  }

  private statement(scope: Scope): Node {
    const { dice } = this;
    if (this.owesFault && dice.percent(PERCENT.fault)) return this.fault(scope);
    const isCareless = this.manner === 'careless' && dice.percent(PERCENT.careless);
    const forms = isCareless ? FORMS.Careless : dice.percent(20) ? FORMS.Declaration : FORMS.Statement;
    return this.choose(forms!, 'Statement', scope);
  }

  private fault(scope: Scope): Node {
    this.owesFault = false;
    for (;;) {
      const [code, message, forms] = this.dice.percent(30) ? this.dice.pick(FAULTS) : FAULTS[0]!;
      const made = this.fill(this.dice.pick(forms), 'Statement', scope);
      if (made) return { ...made, fault: { code, message } };
    }
  }

  /** Statements that end by showing their own variables, and then perhaps a value. */
  private block(outer: Scope, own: Variable[], result?: string): Node {
    const scope = { ...outer, variables: [...outer.variables] };
    const statements = outer.depth > 0 ? this.dice.several(1, result ? 2 : 3, () => this.statement(scope)) : [];
    const block = node('Block', ...statements, ...shown([...own, ...scope.variables.slice(outer.variables.length)]));
    return result ? node('Body', block, ' ', this.expression(result, scope)) : block;
  }

  private expression(wanted: string, scope: Scope): Node {
    const { dice } = this;
    const variable = dice.pickIfAny(scope.variables.filter((it) => !it.parameter && fits(it.type, wanted)));
    if (variable && dice.percent(scope.depth > 2 ? PERCENT.variable / 2 : PERCENT.variable))
      return { ...node(variable.type, variable.name), wanted, uses: [variable.name] };
    const type = dice.percent(50) ? wanted : dice.pick(NAMES.filter((it) => fits(it, wanted)));
    if (dice.between(1, DEPTH) > scope.depth) return { ...node(type, dice.pick(TYPES[type]!.literals)), wanted };
    return { ...this.choose(FORMS[dice.percent(PERCENT.anyType) ? 'T' : type]!, type, scope), wanted };
  }

  private choose(forms: readonly string[], type: string, scope: Scope): Node {
    for (;;) {
      const made = this.fill(this.dice.pick(forms), type, scope);
      if (made) return made;
    }
  }

  /** Nothing, if the scope lacks what the form needs. */
  private fill(form: string, type: string, scope: Scope): Node | undefined {
    const { dice } = this;
    const [, mechanism, rest] = /^(?:#(\S+) )?(.*)/.exec(form)!;
    const template = new Writer(PIECES, dice).fill(rest!).trim();
    const holes = [...template.matchAll(HOLE)].map((it) => ({ kind: it[1]?.trim() ?? '', of: it[2] ?? it[3] ?? '' }));
    const bound: Record<string, string> = type in TYPES ? { T: type } : {};
    const typeOf = (name: string) => (name.length > 1 ? name : (bound[name] ??= dice.pick(COMMON)));
    const made = { ...node(type), mechanism, declares: [] as string[], uses: [] as string[] };
    const filled: Part[][] = [];

    for (const [i, { kind, of }] of holes.entries()) {
      if (!(kind in SUITS)) continue;
      const wanted = of.length > 1 ? of : bound[of];
      const has = (it: Variable) => !wanted || (it.parameter ? fits(it.type, wanted) || wanted === 'Any' : it.type === wanted);
      const variable = dice.pickIfAny(scope.variables.filter((it) => SUITS[kind]!(it) && has(it)));
      if (!variable) return undefined;
      if (variable.parameter) bound.U = variable.parameter;
      else bound[of] = variable.type;
      made.uses.push(variable.name);
      filled[i] = [variable.name];
    }
    const has = (kind: string) => holes.some((it) => it.kind === kind);
    if (has('jump') && !scope.loop && !scope.function) return undefined;
    if (has('wrong') && typeOf('T') === 'Any') return undefined;
    // A function that takes no integer is not handed to one that gives it integers.
    if (has('simple') && !holes.some((it) => it.of === 'U') && !fits('Int', bound.U!)) return undefined;

    const [lasting, own]: [Variable[], Variable[]] = [[], []];
    const declare = (letter: string) => {
      made.declares.push(letter + ++this.names);
      return made.declares.at(-1)!;
    };
    for (const [i, { kind, of }] of holes.entries()) {
      if (!['let', 'new', 'each', 'param', 'def'].includes(kind)) continue;
      const isHinted = kind === 'param' ? dice.percent(75) : kind === 'let' && dice.percent(PERCENT.hint);
      const [name, type] = [declare(kind === 'def' ? 'f' : 'v'), typeOf(of)];
      const variable = { name, type: kind === 'param' && !isHinted ? 'Any' : type, isHinted };
      (kind === 'each' || kind === 'param' ? own : lasting).push(kind === 'def' ? { ...variable, parameter: typeOf('U') } : variable);
      filled[i] = isHinted ? [name, { hint: `: ${TYPES[type]!.hint}` }] : [name];
    }

    const plain = { ...scope, depth: scope.depth - 1 };
    const [frame, variables] = [declare('frame'), [...scope.variables, ...own]];
    for (const [i, { kind, of }] of holes.entries()) {
      if (filled[i]) continue;
      if (kind === 'jump') {
        const returns = scope.function && (!scope.loop || dice.percent(25));
        made.uses.push(returns ? scope.function!.name : scope.loop!);
        filled[i] = returns ? ['return ', this.expression(scope.function!.type, plain)] : [dice.pick(['continue', 'break'])];
        continue;
      }
      const wanted = typeOf(of === 'Body' ? 'T' : of);
      const inner = {
        loop: { ...plain, variables, loop: frame },
        fn: { ...plain, variables, loop: undefined, function: { name: frame, type: wanted } },
      }[kind];
      filled[i] = [
        of === 'Block' || of === 'Body'
          ? this.block(inner ?? plain, own, of === 'Body' ? wanted : undefined)
          : this.part(kind, wanted, inner ?? plain),
      ];
    }
    const texts = template.replace(HOLE, '\0').split('\0');
    scope.variables.push(...lasting);
    const parts = texts.flatMap((text, i) => [text, ...(filled[i] ?? [])]).filter((part) => part !== '');
    return { ...made, parts, words: wordsOf(texts.join(' ')).filter((word) => word !== 'let') };
  }

  private part(kind: string, wanted: string, scope: Scope): Part {
    const { dice } = this;
    const { hint } = TYPES[wanted]!;
    const other = () => dice.pickIfAny(SCALARS.filter((it) => !fits(it, wanted))) ?? wanted;
    if (kind === 'hint') return hint;
    if (kind === 'result') return { hint: dice.percent(PERCENT.hint) ? ` -> ${hint}` : '' };
    if (kind === 'wrong') return TYPES[other()]!.literals[0]!;
    const slips = this.manner === 'careless' && dice.percent(kind === '~' ? PERCENT.slip : PERCENT.slipAnywhere);
    return this.expression(slips ? other() : wanted, scope);
  }
}

function shown(variables: Variable[]): Node[] {
  return variables
    .filter((it) => !it.parameter)
    .map(({ name, type, isHinted }) => ({
      ...node('Statement', `print(${isHinted ? `"${TYPES[type]!.hint}", ` : ''}[${name}]);`),
      uses: [name],
    }));
}

export function generateNdc(dice: Dice, manner: Manner): Node {
  return new Generator(dice, manner).program();
}

/** The planted fault with its line, unless an edit has taken it out. */
export function faultIn(program: Node): (Node['fault'] & { line: number }) | undefined {
  const faults = program.parts.map((statement) => nodesIn(statement as Node).find((it) => it.fault)?.fault);
  const place = faults.findIndex(Boolean);
  return faults[place] && { ...faults[place], line: place + 1 };
}
