// What the methods of the built-in types give, and do to their receiver.

import { METHODS } from '../../runtime/methods/index.js';
import type { Argument } from '../program/frame.js';
import { typeOfArgument } from '../rules/arguments.js';
import {
  demandFindable,
  demandHashable,
  expectedOf,
  makeDict,
  makeList,
  makeSet,
  noteChange,
  store,
} from '../rules/collections.js';
import { checkBraces } from '../rules/formats.js';
import type { Cell } from '../types/cell.js';
import { contentsOf, elementOf, valueOf } from '../types/contents.js';
import { join, joinAll } from '../types/lattice.js';
import {
  BOOL,
  cellsOf,
  INT,
  isMixed,
  membersOf,
  NEVER,
  NONE,
  STR,
  tupleOf,
  withOrigin,
  type Type,
} from '../types/types.js';
import { checkSorting, entriesIn, FROM_KEYS } from './builtins.js';
import {
  signaturesOf,
  demandElements,
  itemIn,
  typeIn,
  type NativeCall,
  type Result,
  type Table,
} from './native.js';

const STRINGS = (call: NativeCall) => makeList(call.frame, call, STR);

const STR_METHODS: Table = {
  'upper lower capitalize title casefold swapcase': STR,
  'isalnum isalpha isascii isdecimal isdigit isnumeric': BOOL,
  'isidentifier isprintable isspace islower isupper istitle': BOOL,
  'find rfind index rindex count': INT,
  'startswith endswith': takingStrings(BOOL),
  'removeprefix removesuffix replace strip lstrip rstrip ljust rjust center zfill expandtabs': STR,
  'split rsplit splitlines': STRINGS,
  'partition rpartition': tupleOf([STR, STR, STR]),
  join: takingStrings(STR),
  format,
  format_map: formatMap,
};

const TUPLE_METHODS: Table = { 'count index': INT };

const LIST_METHODS: Table = {
  ...TUPLE_METHODS,
  append: changing((call) => storeArgument(call, 0, call.args[0]!)),
  insert: changing((call) => storeArgument(call, 0, call.args[1]!)),
  extend: changing((call) => storeItems(call, [call.args[0]!])),
  pop: changing((call) => held(call, 0, elementOf)),
  'remove clear reverse': changing(() => NONE),
  sort: changing(sort),
  copy: (call) => makeList(call.frame, call, held(call, 0)),
};

const DICT_METHODS: Table = {
  get: (call) => lookUp(call, NONE),
  pop: changing((call) => lookUp(call, NEVER)),
  setdefault: changing(setDefault),
  popitem: changing(entry),
  keys: (call) => makeList(call.frame, call, held(call, 0)),
  values: (call) => makeList(call.frame, call, held(call, 1, valueOf)),
  items: (call) => makeList(call.frame, call, entry(call)),
  update: changing(update),
  clear: changing(() => NONE),
  copy: (call) => makeDict(call.frame, call, [held(call, 0)], [held(call, 1)]),
  fromkeys: FROM_KEYS,
};

const SET_METHODS: Table = {
  add: addToSet,
  'discard remove': removeFromSet,
  pop: (call) => held(call, 0, elementOf),
  clear: NONE,
  copy: copySet,
  'union symmetric_difference': unite,
  'intersection difference': hashingItems(copySet),
  update: hashingItems((call) => storeItems(call, call.rest)),
  symmetric_difference_update: hashingItems((call) => storeItems(call, [call.args[0]!])),
  'intersection_update difference_update': hashingItems(() => NONE),
  'issubset issuperset isdisjoint': hashingItems(() => BOOL),
};

const NUMBER_METHODS: Table = {
  is_integer: BOOL,
  as_integer_ratio: tupleOf([INT, INT]),
  conjugate: ({ self }) => (self === BOOL ? INT : self),
};

const INT_METHODS: Table = { ...NUMBER_METHODS, 'bit_length bit_count': INT };

export const METHOD_SIGNATURES = new Map(
  Object.entries({
    str: STR_METHODS,
    list: LIST_METHODS,
    tuple: TUPLE_METHODS,
    dict: DICT_METHODS,
    set: SET_METHODS,
    bool: INT_METHODS,
    int: INT_METHODS,
    float: NUMBER_METHODS,
  }).map(([type, table]) => [type, signaturesOf(METHODS.get(type)!, table, 1)]),
);

/** What a literal should be as this argument of a method, by the receiver's hint. */
export function expectedByMethod(receiver: Type, name: string, position: number): Type | undefined {
  const [first, second] = cellsOf(receiver);
  if (name === 'extend' || name === 'update') return receiver;
  if (second) return position === 1 ? expectedOf(second) : undefined;
  return first && position === (name === 'insert' ? 1 : 0) ? expectedOf(first) : undefined;
}

/** The receiver may be a union of collections of one kind. `index` is 1 for the values of a dict. */
function cellsAt({ self }: NativeCall, index: number): Cell[] {
  return membersOf(self).map((member) => cellsOf(member)[index]!);
}

function held(call: NativeCall, index: number, read = contentsOf): Type {
  const type = joinAll(cellsAt(call, index).map((cell) => read(call.frame, cell)));
  return isMixed(call.self) ? withOrigin(type, 'mixed') : type;
}

function changing(result: (call: NativeCall) => Type): Result {
  return (call) => {
    const type = result(call);
    noteChange(call.frame, call.self);
    return type;
  };
}

function storeIn(call: NativeCall, index: number, type: Type, span = call.span): Type {
  const { frame, self } = call;
  frame.eachReporting(self, (member) => {
    store(frame, cellsOf(member)[index]!, type, span);
    return NONE;
  });
  return NONE;
}

function storeArgument(call: NativeCall, index: number, argument: Argument): Type {
  const type = typeOfArgument(call.frame, argument, expectedOf(cellsAt(call, index)[0]!));
  return storeIn(call, index, type, argument.span);
}

function storeItems(call: NativeCall, sources: Argument[]): Type {
  for (const source of sources) storeIn(call, 0, itemIn(call, source), source.span);
  return NONE;
}

function takingStrings(result: Type): Result {
  return (call) => {
    demandElements(call, call.args[0]!, 'str', ({ kind }) => kind === 'str');
    return result;
  };
}

function format(call: NativeCall): Type {
  const { frame, rest, literal, span } = call;
  for (const argument of rest) typeIn(call, argument);
  const positional = rest.filter(({ kind }) => kind === 'positional' || kind === '*');
  const spread = positional.findIndex(({ kind }) => kind === '*');
  const afterSpread: Argument = {
    kind: '*',
    span,
    type: joinAll(positional.slice(spread).map(({ type }) => type!)),
  };
  checkBraces(frame, literal, span, (key) => {
    if (typeof key === 'number') return spread >= 0 && key >= spread ? afterSpread : positional[key];
    return rest.find(({ keyword, kind }) => keyword?.name === key || kind === '**');
  });
  return STR;
}

function formatMap(call: NativeCall): Type {
  const { frame, args, literal, span } = call;
  const type = frame.each(typeIn(call, args[0]), (one) =>
    one.kind === 'dict' ? valueOf(frame, one.value) : NEVER,
  );
  checkBraces(frame, literal, span, () => ({ ...args[0]!, type }));
  return STR;
}

function sort(call: NativeCall): Type {
  checkSorting(call, [held(call, 0)], call.args[0]);
  return NONE;
}

function lookUp(call: NativeCall, whenMissing: Type): Type {
  const [key, fallback] = call.args;
  demandHashable(call.frame, typeIn(call, key), key!.span);
  const [cell] = cellsAt(call, 1) as [Cell];
  const otherwise = fallback ? typeOfArgument(call.frame, fallback, expectedOf(cell)) : whenMissing;
  const type = join(held(call, 1, valueOf), otherwise);
  return cell.fixture ? type : withOrigin(type, 'mixed');
}

function setDefault(call: NativeCall): Type {
  const [key, fallback] = call.args;
  if (demandHashable(call.frame, typeIn(call, key), key!.span)) storeArgument(call, 0, key!);
  if (fallback) storeArgument(call, 1, fallback);
  else storeIn(call, 1, NONE);
  return held(call, 1, valueOf);
}

function entry(call: NativeCall): Type {
  return tupleOf([held(call, 0), held(call, 1, valueOf)]);
}

function update(call: NativeCall): Type {
  const [keys, values] = entriesIn(call);
  const span = call.args[0]?.span ?? call.span;
  if (demandHashable(call.frame, joinAll(keys), span)) storeIn(call, 0, joinAll(keys), span);
  return storeIn(call, 1, joinAll(values), span);
}

function addToSet(call: NativeCall): Type {
  const item = call.args[0]!;
  return demandHashable(call.frame, typeIn(call, item), item.span) ? storeArgument(call, 0, item) : NEVER;
}

function removeFromSet(call: NativeCall): Type {
  const item = call.args[0]!;
  return demandFindable(call.frame, typeIn(call, item), item.span) ? NONE : NEVER;
}

function othersOf(call: NativeCall): Type[] {
  return [...call.args, ...call.rest].map((other) => itemIn(call, other));
}

function hashingItems(result: (call: NativeCall) => Type): Result {
  return (call) => (demandHashable(call.frame, joinAll(othersOf(call)), call.span) ? result(call) : NEVER);
}

function copySet(call: NativeCall): Type {
  return makeSet(call.frame, call, [held(call, 0)]);
}

function unite(call: NativeCall): Type {
  return makeSet(call.frame, call, [held(call, 0), ...othersOf(call)]);
}
