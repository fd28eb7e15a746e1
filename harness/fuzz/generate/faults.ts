// Plants one type fault in a well-typed program.

import { callOf } from './calls.js';
import { FAULTY_EXPRESSIONS, FAULTY_STATEMENTS, SURROUNDINGS, type FaultKind } from './catalogue/faults.js';
import { misfitType } from './choose-type.js';
import type { Dice } from './dice.js';
import { byWeight, chooseOperation, instantiate } from './operation.js';
import type { Generated } from './program.js';
import { reopened, type Scope } from './scope.js';
import { form } from './template.js';
import {
  FAULT_MARK,
  filled,
  nameOf,
  pinned,
  type Binding,
  type Expression,
  type Program,
  type Statement,
} from './tree.js';
import { mentions, type Type } from './types.js';
import { allExpressions, declaredBy, expressionsIn, rewrite, statementsIn } from './walk.js';

export interface Fault extends Pick<FaultKind, 'code' | 'strict'> {
  statement: Statement;
}

const WRONG_VALUE = form(`<0> = <1>${FAULT_MARK}`, undefined, 'wrong value');
const WRONG_RESULT = form(`if 1 > 2:\n    return <0>${FAULT_MARK}`, undefined, 'wrong result');
const WRONG_CALL = form(`<0>${FAULT_MARK}`, undefined, 'wrong call');
const STATEMENTS = byWeight(FAULTY_STATEMENTS);

const STATEMENTS_AFTER = 2;

const mismatch = (statement: Statement): Fault => ({ statement, code: 'type-mismatch', strict: false });

/** A fault must not rest on what a checker may or may not infer, so it uses only what is hinted in full. */
function certain(scope: Scope): Scope {
  const isCertain = ({ type, hinted, signature, narrowed }: Binding) => {
    if (signature) return signature.style === 'struct';
    if (!scope.has('generics') && (type.args.length > 0 || type.fields)) return false;
    return hinted && !narrowed && !holdsUnion(type);
  };
  return scope.with({ names: scope.names.filter(isCertain), frozen: true });
}

function holdsUnion(type: Type): boolean {
  return (
    mentions(type, 'union') || [...type.args, ...(type.fields ?? []).map((it) => it.type)].some(holdsUnion)
  );
}

const misfit = (scope: Scope, expected: Type) => certain(scope).exact(misfitType(scope, expected), 0);

function inExpression(scope: Scope): Fault | undefined {
  const kind = chooseOperation(scope, FAULTY_EXPRESSIONS);
  const around = chooseOperation(scope, SURROUNDINGS);
  if (!kind || !around) return undefined;
  const faulty = pinned(instantiate(certain(scope), kind, 0));
  return { ...kind, statement: { ...filled(around.form, faulty), suffix: 0 } };
}

function inStatement(scope: Scope): Fault | undefined {
  const kind = chooseOperation(scope, STATEMENTS);
  return kind && { ...kind, statement: { ...instantiate(certain(scope), kind, 0), suffix: 0 } };
}

function inAssignment(scope: Scope): Fault | undefined {
  const variable = scope.dice.pickIfAny(
    scope.variables().filter((it) => it.hinted && it.owner === scope.frame),
  );
  if (!variable || variable.narrowed) return undefined;
  return mismatch(filled(WRONG_VALUE, pinned(nameOf(variable)), misfit(scope, variable.type)));
}

function inReturn(scope: Scope): Fault | undefined {
  const { exit } = scope.frame;
  if (!exit?.hinted) return undefined;
  return mismatch({ ...filled(WRONG_RESULT, misfit(scope, exit.type)), needs: [exit] });
}

/** Calls one of the program's own functions or structs with a wrong last argument. */
function inCall(scope: Scope): Fault | undefined {
  const callee = scope.dice.pickIfAny(scope.names.filter(({ signature }) => signature?.parameters.length));
  const call = callee && callOf(certain(scope), callee, 0);
  if (call?.kind !== 'call' || call.args.length === 0) return undefined;
  const { parameters, style } = call.callee.signature!;
  const place = call.args.length - 1;
  const { keyword } = call.args[place]!;
  const parameter = parameters.find(({ name }, i) => (keyword ? name === keyword : i === place))!;
  if (!parameter.hinted || (place === 0 && (call.asMethod || style === 'overload'))) return undefined;
  const args = call.args.with(place, { keyword, value: misfit(scope, parameter.type) });
  return mismatch(filled(WRONG_CALL, pinned({ ...call, args })));
}

const PLANTERS = [
  inExpression,
  inExpression,
  inStatement,
  inStatement,
  inStatement,
  inAssignment,
  inReturn,
  inCall,
];

/** In a branch that such a test rules out, a checker may take the variable to have no value, and accept any use. */
function testedIn({ statements }: Program): Set<Binding> {
  const isTest = (node: Expression) =>
    node.kind === 'form' &&
    (['isinstance', 'is'].includes(node.form.label) ||
      node.operands.some(({ type }) => mentions(type, 'None')));
  const tested = allExpressions(statements).filter(isTest).flatMap(expressionsIn);
  return new Set(tested.flatMap((node) => (node.kind === 'name' ? node.binding : [])));
}

/** What the fault may need, and a little after it for follow-on errors. The rest would only cost time. */
function around(statements: Statement[], faulty: Statement): Statement[] {
  const place = statements.findIndex((node) => statementsIn([node]).includes(faulty));
  const before = statements.slice(0, place).filter((node) => declaredBy(node).length > 0);
  return [...before, ...statements.slice(place, place + 1 + STATEMENTS_AFTER)];
}

interface Planted {
  program: Program;
  fault: Fault;
  /** The faulty statement, after any declarations that were made for it. */
  added: Statement[];
}

export function withFault({ program, sites }: Generated, dice: Dice): Planted {
  const tested = testedIn(program);
  for (;;) {
    const site = dice.pick(sites);
    const scope = reopened(site, dice).with({ names: site.scope.names.filter((it) => !tested.has(it)) });
    const fault = dice.pick(PLANTERS)(scope);
    if (!fault) continue;
    const added = [...scope.statements, fault.statement];
    const list = (nodes: Statement[]) =>
      nodes === site.scope.statements ? nodes.toSpliced(site.index, 0, ...added) : undefined;
    const statements = around(rewrite(program.statements, { list }), fault.statement);
    return { program: { ...program, statements }, fault, added };
  }
}
