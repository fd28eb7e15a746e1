// Fills the forms of Andy C++ with what is in scope.

import { wordsOf } from '../shrink/signature.js';
import type { Dice } from '../generate/dice.js';
import { Writer } from '../generate/small/grammar.js';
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

interface Hole {
  kind: string;
  of: string;
  parts?: Part[];
}

/** One form on its way to a node. `bound` has the types that T and U stand for. */
interface Filling extends Required<Pick<Node, 'declares' | 'uses'>> {
  holes: Hole[];
  bound: Record<string, string>;
}

const HOLE = /<(~|[a-z]+ |jump)([A-Z]\w*)?>|<([A-Z]\w*)>/g;
const NAMES = Object.keys(TYPES);
const COMMON = [...NAMES, 'Int', 'Int', 'Int', 'Number', 'Number', 'Number', 'Ints', 'Ints', 'String'];
const DEPTH = 4;
const PERCENT = {
  let: 50,
  param: 75,
  result: 50,
  variable: 55,
  anyType: 25,
  slip: 40,
  slipAnywhere: 1,
  careless: 6,
  fault: 25,
};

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
    const statements =
      outer.depth > 0 ? this.dice.several(1, result ? 2 : 3, () => this.statement(scope)) : [];
    const block = node(
      'Block',
      ...statements,
      ...shown([...own, ...scope.variables.slice(outer.variables.length)]),
    );
    return result ? node('Body', block, ' ', this.expression(result, scope)) : block;
  }

  private expression(wanted: string, scope: Scope): Node {
    const { dice } = this;
    const variable = dice.pickIfAny(scope.variables.filter((it) => !it.parameter && fits(it.type, wanted)));
    if (variable && dice.percent(scope.depth > 2 ? PERCENT.variable / 2 : PERCENT.variable))
      return { ...node(variable.type, variable.name), wanted, uses: [variable.name] };
    const type = dice.percent(50) ? wanted : dice.pick(NAMES.filter((it) => fits(it, wanted)));
    if (dice.between(1, DEPTH) > scope.depth)
      return { ...node(type, dice.pick(TYPES[type]!.literals)), wanted };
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
    const [, mechanism, rest] = /^(?:#(\S+) )?(.*)/.exec(form)!;
    const template = new Writer(PIECES, this.dice).fill(rest!).trim();
    const holes = [...template.matchAll(HOLE)].map((it): Hole => ({
      kind: it[1]?.trim() ?? '',
      of: it[2] ?? it[3] ?? '',
    }));
    const filling: Filling = { holes, bound: type in TYPES ? { T: type } : {}, declares: [], uses: [] };
    if (!this.findNames(filling, scope)) return undefined;
    const { lasting, own } = this.declareNames(filling);
    this.fillRest(filling, { ...scope, depth: scope.depth - 1 }, own);
    scope.variables.push(...lasting);

    const texts = template.replace(HOLE, '\0').split('\0');
    const parts = texts.flatMap((text, i) => [text, ...(holes[i]?.parts ?? [])]).filter((it) => it !== '');
    const words = wordsOf(texts.join(' ')).filter((word) => word !== 'let');
    return { ...node(type, ...parts), declares: filling.declares, uses: filling.uses, mechanism, words };
  }

  private typeOf(name: string, { bound }: Filling): string {
    return name.length > 1 ? name : (bound[name] ??= this.dice.pick(COMMON));
  }

  private newName(start: string, { declares }: Filling): string {
    declares.push(start + ++this.names);
    return declares.at(-1)!;
  }

  /** The variables come first, since they settle what T and U are. */
  private findNames(filling: Filling, scope: Scope): boolean {
    const { holes, bound, uses } = filling;
    for (const hole of holes.filter(({ kind }) => kind in SUITS)) {
      const wanted = hole.of.length > 1 ? hole.of : bound[hole.of];
      const hasType = ({ type, parameter }: Variable) =>
        !wanted || (parameter ? fits(type, wanted) || wanted === 'Any' : type === wanted);
      const variable = this.dice.pickIfAny(scope.variables.filter(SUITS[hole.kind]!).filter(hasType));
      if (!variable) return false;
      if (variable.parameter) bound.U = variable.parameter;
      else bound[hole.of] = variable.type;
      uses.push(variable.name);
      hole.parts = [variable.name];
    }
    const has = (kind: string) => holes.some((it) => it.kind === kind);
    if (has('jump')) return Boolean(scope.loop ?? scope.function);
    if (has('wrong')) return this.typeOf('T', filling) !== 'Any';
    // A function that the form gives no U is a callback, and is given integers.
    return !has('simple') || holes.some((it) => it.of === 'U') || fits('Int', bound.U!);
  }

  private declareNames(filling: Filling): Record<'lasting' | 'own', Variable[]> {
    const [lasting, own]: [Variable[], Variable[]] = [[], []];
    for (const hole of filling.holes) {
      const { kind, of } = hole;
      if (!['let', 'new', 'each', 'param', 'def'].includes(kind)) continue;
      const isHinted = (kind === 'param' || kind === 'let') && this.dice.percent(PERCENT[kind]);
      const [name, type] = [this.newName(kind === 'def' ? 'f' : 'v', filling), this.typeOf(of, filling)];
      const parameter = kind === 'def' ? this.typeOf('U', filling) : undefined;
      const variable = { name, type: kind === 'param' && !isHinted ? 'Any' : type, isHinted, parameter };
      (kind === 'each' || kind === 'param' ? own : lasting).push(variable);
      hole.parts = isHinted ? [name, { hint: `: ${TYPES[type]!.hint}` }] : [name];
    }
    return { lasting, own };
  }

  private fillRest(filling: Filling, scope: Scope, own: Variable[]): void {
    const [name, variables] = [this.newName('frame', filling), [...scope.variables, ...own]];
    for (const hole of filling.holes.filter(({ parts }) => !parts)) {
      const { kind, of } = hole;
      if (kind === 'jump') {
        hole.parts = this.jump(filling, scope);
        continue;
      }
      const type = this.typeOf(of === 'Body' ? 'T' : of, filling);
      const inner =
        {
          loop: { ...scope, variables, loop: name },
          fn: { ...scope, variables, loop: undefined, function: { name, type } },
        }[kind] ?? scope;
      const isBlock = of === 'Block' || of === 'Body';
      hole.parts = [
        isBlock ? this.block(inner, own, of === 'Body' ? type : undefined) : this.part(kind, type, inner),
      ];
    }
  }

  private jump({ uses }: Filling, scope: Scope): Part[] {
    const left = scope.function && (!scope.loop || this.dice.percent(25)) ? scope.function : undefined;
    uses.push(left?.name ?? scope.loop!);
    return left ? ['return ', this.expression(left.type, scope)] : [this.dice.pick(['continue', 'break'])];
  }

  private part(kind: string, wanted: string, scope: Scope): Part {
    const { dice } = this;
    const { hint } = TYPES[wanted]!;
    const other = () => dice.pickIfAny(SCALARS.filter((it) => !fits(it, wanted))) ?? wanted;
    if (kind === 'hint') return hint;
    if (kind === 'result') return { hint: dice.percent(PERCENT.result) ? ` -> ${hint}` : '' };
    if (kind === 'wrong') return TYPES[other()]!.literals[0]!;
    const slips =
      this.manner === 'careless' && dice.percent(kind === '~' ? PERCENT.slip : PERCENT.slipAnywhere);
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
