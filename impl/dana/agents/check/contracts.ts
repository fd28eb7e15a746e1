// The methods that an interface lists.

import type { Frame } from '../../check/program/frame.js';
import type { Struct } from '../../check/program/scopes.js';
import { slotsOf } from '../../check/rules/functions.js';
import { spell, typeOfHint } from '../../check/rules/hints.js';
import { Cell } from '../../check/types/cell.js';
import { display } from '../../check/types/display.js';
import { ANY, OBJECT, type FunctionType, type Signature, type TypedSlot } from '../../check/types/types.js';

type Contract = Map<string, FunctionType & { signature: Signature }>;

/** With those of the interfaces that it embeds. Empty for a struct. */
export function contractOf(frame: Frame, struct: Struct, seen = new Set<Struct>()): Contract {
  const contract: Contract = new Map();
  if (!struct.contract || seen.has(struct)) return contract;
  seen.add(struct);
  const scope = struct.unit.scope.parent!;
  const { problems } = struct.unit.module;

  for (const hint of struct.contract.embedded) {
    const isNew = !frame.program.hintTypes.has(hint);
    const type = typeOfHint(frame.program, scope, hint);
    if (type.kind === 'struct' && type.struct.contract) {
      for (const [name, method] of contractOf(frame, type.struct, seen)) contract.set(name, method);
    } else if (isNew && type !== ANY) {
      problems.push({
        span: hint,
        code: 'type-mismatch',
        message: `only an interface can be embedded, found ${display(type)}`,
      });
    }
  }

  for (const method of struct.contract.methods) {
    const { name } = method.name;
    const make = () => {
      const unknown = frame.isStrict ? OBJECT : ANY;
      const parameters = slotsOf(
        frame,
        method.parameters,
        method.parameters.map(() => unknown),
        scope,
      ).map(
        // A struct's method may name its parameters differently, and need not have the defaults.
        (slot): TypedSlot => (frame.isStrict ? { ...slot, kind: 'positional', isOptional: false } : slot),
      );
      const result = method.returns ? typeOfHint(frame.program, scope, method.returns) : unknown;
      const returns = new Cell(result, { spelling: spell(result) });
      return { kind: 'function' as const, signature: { name, parameters, returns } };
    };
    contract.set(name, frame.made(method, 0, make));
  }
  return contract;
}
