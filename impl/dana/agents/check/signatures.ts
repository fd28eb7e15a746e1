// What the library functions and the families' methods give.

import { callBack, signaturesOf, typeIn, type NativeCall, type Table } from '../../check/library/native.js';
import { calledAtOnce } from '../../check/rules/arguments.js';
import { demandHashable, makeDict, makeList } from '../../check/rules/collections.js';
import { typeOfHint } from '../../check/rules/hints.js';
import { applyBinary } from '../../check/rules/operators.js';
import { forgetAfterCall } from '../../check/rules/paths.js';
import { escape } from '../../check/types/contents.js';
import { display } from '../../check/types/display.js';
import { demand } from '../../check/types/fits.js';
import { joinAll } from '../../check/types/lattice.js';
import {
  ANY,
  BOOL,
  INT,
  isCallable,
  NEVER,
  NONE,
  OBJECT,
  STR,
  tupleOf,
  tupleOfMany,
  type Type,
} from '../../check/types/types.js';
import type { Family } from '../../syntax/ast.js';
import { FAMILY_METHODS } from '../methods.js';

export const LIBRARY_RESULTS: Table = {
  'llm set_model title_case capitalize_words': STR,
  case: choose,
  poet: ({ frame }) => (frame.isStrict ? OBJECT : ANY),
  noop,
  'is_odd is_even': BOOL,
  'sum_range factorial': INT,
  'add_one add_two add_three add_four': (call) =>
    applyBinary(call.frame, typeIn(call, call.args[0]), INT, { span: call.span, operator: '+' }),
};

const record = (call: NativeCall) => makeDict(call.frame, call, [STR], [call.frame.isStrict ? OBJECT : ANY]);

export const FAMILY_SIGNATURES = new Map(
  Object.entries<Table>({
    agent: {
      'solve plan chat': STR,
      reason: ({ frame, expected }) =>
        expected?.kind === 'struct' && expected === frame.desired ? ANY : STR,
      remember: (call) => withKey(call, BOOL),
      recall: (call) => withKey(call, OBJECT),
      get_conversation_stats: (call) => makeDict(call.frame, call, [STR], [INT]),
      clear_conversation_memory: BOOL,
    },
    resource: {
      'initialize start stop cleanup': changeState,
      is_running: BOOL,
      'get_metadata query': record,
    },
    workflow: {
      get_execution_state: STR,
      set_execution_state: NONE,
      get_execution_history: (call) => makeList(call.frame, call, STR),
    },
  }).map(([family, table]) => [family, signaturesOf(FAMILY_METHODS[family as Family], table, 1)]),
);

function withKey(call: NativeCall, result: Type): Type {
  const [key, value] = call.args;
  escape(call.frame, typeIn(call, value));
  return demandHashable(call.frame, typeIn(call, key), key!.span) ? result : NEVER;
}

function changeState({ frame, self, span }: NativeCall): Type {
  forgetAfterCall(frame);
  if (self.kind !== 'struct') return BOOL;
  const { fields, unit } = self.struct;
  const { hint } = fields.get('state')!;
  demand(frame, STR, typeOfHint(frame.program, unit.scope.parent!, hint), span, unit.siteOf(hint));
  return BOOL;
}

function noop(call: NativeCall): Type {
  const types = call.rest.map((argument) => typeIn(call, argument));
  if (call.rest.some(({ kind }) => kind === '*'))
    return joinAll([NONE, ...types, tupleOfMany(joinAll(types))]);
  return types.length > 1 ? tupleOf(types) : (types[0] ?? NONE);
}

function choose(call: NativeCall): Type {
  const { frame, rest, args } = call;
  const given = args[0] ? [typeIn(call, args[0])] : [];
  const valueOf = (type: Type, span = call.span) =>
    frame.eachReporting(type, (member) => {
      if (member === OBJECT)
        return frame.report(span, 'unprovable', 'whether this is a function is not known');
      return isCallable(member) ? callBack(call, { kind: 'positional', span, type: member }, given) : member;
    });
  const results = rest.map((argument) =>
    frame.eachReporting(calledAtOnce(frame, argument, given), (branch) => {
      const isLast = argument === rest.at(-1) && argument.kind !== '*';
      if (branch.kind === 'tuple' && branch.rest)
        return valueOf(frame.isStrict ? OBJECT : ANY, argument.span);
      if (branch.kind === 'tuple' && branch.items.length === 2)
        return branch.items.map((part) => valueOf(part, argument.span))[1]!;
      if (isLast) return valueOf(branch, argument.span);
      const message = `Invalid arguments for 'case': expected a pair of a test and a branch, found ${display(branch)}`;
      return frame.report(argument.span, 'invalid-argument', message);
    }),
  );
  return joinAll(results);
}
