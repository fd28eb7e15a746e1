// Bugs for the checker, by file under impl/dana/check: what goes wrong, the right text, and the wrong one.

export const CHECKER_BUGS = {
  'types/fits.ts': [
    [
      'A bool fits `float`',
      'if (expected === FLOAT) return found === INT;',
      "if (expected === FLOAT) return found === INT || found.kind === 'bool';",
    ],
    ['An int does not fit `float`', 'if (expected === FLOAT) return found === INT;', ''],
    [
      'A union fits if one member does',
      'return found.members.every(fitsMember);',
      'return found.members.some(fitsMember);',
    ],
    [
      '`None` fits every hint under `--strict`',
      'if (found === OBJECT || found === NONE) return !frame.isStrict;',
      'if (found === OBJECT || found === NONE) return found === NONE || !frame.isStrict;',
    ],
    [
      'Hinted lists are covariant',
      'if (found.fixture) return areAlike(frame, held, wanted, false);',
      'if (found.fixture) return fits(frame, held, wanted);',
    ],
    [
      "A dict's value type is not compared",
      'cellsOf(expected).every(',
      'cellsOf(expected).slice(0, 1).every(',
    ],
    [
      'A list that is handed to a hint is not widened',
      'if (isEmpty || frame.isStrict) widen(frame, found, wanted);',
      '',
    ],
    [
      'Function hints ignore the result',
      'return result !== undefined && fits(frame, result, signature.returns.type);',
      'return result !== undefined;',
    ],
  ],
  'types/lattice.ts': [
    [
      'A longer tuple fits a shorter one',
      'wide.items.length !== narrow.items.length',
      'wide.items.length > narrow.items.length',
    ],
    ['All structs are one type', 'return narrow.struct === (wide as typeof narrow).struct;', 'return true;'],
    ['The join of tuples keeps the first', 'join(item, tuple.items[index]!)', 'item'],
  ],
  'program/flow.ts': [
    [
      'Bound on one path counts as bound',
      'return only.isBound ? { type: only.type, isBound: false, lock: only.lock } : only;',
      'return only;',
    ],
    [
      'A lock is lost where paths meet',
      'const lock = a.lock && b.lock && mergeLock(a.lock, b.lock);',
      'const lock = undefined;',
    ],
  ],
  'program/readiness.ts': [
    [
      'What a called function reads is not followed',
      'for (const need of body.needs) pending.push(need);',
      'continue;',
    ],
  ],
  'rules/control.ts': [
    [
      'An `if` without `else` always runs',
      '[...ends, frame.flow] : [frame.flow, ...ends]',
      '[...ends, frame.flow] : ends',
    ],
    ['A loop is checked in one pass', 'nest.hasGrown ||= next !== head;', ''],
    ['`continue` does not reach the next turn', 'mergeAll([...loop.continues, frame.flow])', 'frame.flow'],
    [
      '`break` does not reach the end of the loop',
      '[flowAfter(frame, finished, otherwise), ...breaks]',
      '[flowAfter(frame, finished, otherwise)]',
    ],
    [
      'A handler does not see what its `try` assigned',
      'flow = withFact(flow, slot, mergeFact(factAt(flow, slot), fact)!);',
      '',
    ],
  ],
  'rules/conditions.ts': [
    [
      '`not` does not swap the narrowing',
      'return swap(checkCondition(frame, node.operand));',
      'return checkCondition(frame, node.operand);',
    ],
    [
      '`!= None` does not narrow',
      "isEqual || operator === '!=' || operator === 'is not'",
      "isEqual || operator === 'is not'",
    ],
    [
      'A false value must be `None`',
      'split(frame, node, type, withoutNone(type), type)',
      'split(frame, node, type, withoutNone(type), NONE)',
    ],
    ['A bool is no `int` to `isinstance`', "if (member === BOOL && name === 'int') return inherits;", ''],
  ],
  'rules/paths.ts': [
    [
      'A call does not undo narrowing',
      'forget(frame, ({ parts }) => parts.some((part) => changeableParts.has(part)), false);',
      '',
    ],
  ],
  'rules/variables.ts': [
    ['A closure does not see later assignments', 'if (variable.lastBoundAt > at) {', 'if (!fact) {'],
  ],
  'rules/assignments.ts': [
    [
      '`op=` ignores the lock',
      'assignVariable(frame, variable, result === NEVER ? current : result, span);',
      'bindVariable(frame, variable, result === NEVER ? current : result);',
    ],
    ['Surplus values are unpacked', 'shape && shape.length !== count', 'shape && shape.length < count'],
    [
      'A stored key is not checked',
      'store(frame, member.key, index, keySpan);',
      'member.key.fixture || store(frame, member.key, index, keySpan);',
    ],
  ],
  'rules/functions.ts': [
    [
      'Defaults are not checked',
      'if (fallback) demand(frame, frame.infer(fallback, type), type, fallback, hint);',
      'if (fallback) frame.infer(fallback, type);',
    ],
    [
      'The end of a function adds no `None` to its result',
      'if (!returns.fixture) grow(returns, NONE);',
      'if (!returns.fixture) return;',
    ],
  ],
  'rules/arguments.ts': [
    [
      'An argument may be given twice',
      "filled.has(slot) && slot.kind !== '*' && slot.kind !== '**'",
      'false',
    ],
  ],
  'rules/operators.ts': [
    [
      '`int / int` is an int',
      "if (hasFloat || operator === '/') return FLOAT;",
      'if (hasFloat) return FLOAT;',
    ],
    ['`int ** int` is always an int', 'return frame.isStrict ? join(INT, FLOAT) : INT;', 'return INT;'],
    [
      '`>` and `>=` take anything',
      "operator.startsWith('<') || operator.startsWith('>')",
      "operator.startsWith('<')",
    ],
  ],
  'rules/access.ts': [
    ['A negative index misses a tuple', 'shape?.at(position!)', 'shape?.[position!]'],
    ["A tuple's slice ignores its step", 'if (isKnown && step === 1) return', 'if (isKnown) return'],
  ],
  'library/builtins.ts': [
    ['`round(x, n)` is an int', 'if (digits === NONE) return INT;', 'if (digits) return INT;'],
    [
      '`max` forgets its default',
      "withOrigin(item, 'mixed'), typeIn(call, fallback));",
      "withOrigin(item, 'mixed'), NEVER);",
    ],
    [
      '`sorted` takes what has no order',
      'checkSorting(call, itemsIn(call, source!), key, source!.span);',
      'if (key) checkSorting(call, itemsIn(call, source!), key, source!.span);',
    ],
  ],
};
