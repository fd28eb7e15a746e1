// `agent` and `interface`.

import { compileWrite, localVariable } from '../eval/variables.js';
import type { Execute, Scope } from '../eval/scope.js';
import { cannot, fail } from '../runtime/errors.js';
import { StructType } from '../runtime/structs.js';
import { Callable, typeName } from '../runtime/values.js';
import type { AgentDefinition, InterfaceDefinition } from '../syntax/ast.js';

/** The agent is the first instance of a type of its own, whose defaults are its settings. */
export function compileAgent({ name, making }: AgentDefinition, scope: Scope): Execute {
  const { runtime } = scope;
  const evaluateBlueprint = scope.expression(making.callee);
  const settings = making.args.map((argument) => ({
    field: argument.kind === 'keyword' ? argument.keyword : name,
    evaluate: scope.expression(argument.value),
  }));
  const write = compileWrite(localVariable(name.name, name), scope);
  return (frame) => {
    const blueprint = evaluateBlueprint(frame);
    runtime.at = scope.place(making);
    if (!(blueprint instanceof StructType) || blueprint.family !== 'agent') {
      const found = blueprint instanceof StructType ? `the struct '${blueprint.name}'` : typeName(blueprint);
      throw fail('TypeError', `an agent needs an agent_blueprint, got ${found}`);
    }
    const fields = blueprint.fields.slice();
    for (const { field, evaluate } of settings) {
      runtime.at = scope.place(field);
      const index = blueprint.indexOf(field.name);
      fields[index] = { ...fields[index]!, makeDefault: () => evaluate(frame) };
    }
    runtime.at = scope.place(making);
    return void write(frame, new StructType(name.name, fields, 'agent', blueprint).build(runtime, []));
  };
}

/** Only the checker holds a value to an interface. As a hint, its name lets everything in. */
class Interface extends Callable {
  override get isType(): boolean {
    return true;
  }

  call(): never {
    throw cannot(this, `is not callable: '${this.name}' is an interface`);
  }
}

export function compileInterface({ name }: InterfaceDefinition, scope: Scope): Execute {
  const write = compileWrite(localVariable(name.name, name), scope);
  return (frame) => void write(frame, new Interface(name.name));
}
