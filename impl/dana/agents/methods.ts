// The methods that agents, resources and workflows have unless the program gives them its own.

import { Unsupported } from '../../common/halts.js';
import { setAttribute } from '../runtime/attributes.js';
import { conform, readReply } from '../runtime/builtins/reason.js';
import { ON_REAL_DANA } from '../runtime/errors.js';
import { dictOf } from '../runtime/methods/dict.js';
import { accepts, ANY, byName, DICT, KEYWORDS, type Native, native, orNone, STR } from '../runtime/native.js';
import type { Runtime } from '../runtime/runtime.js';
import { textOf, toStr } from '../runtime/strings.js';
import { type Struct, StructType } from '../runtime/structs.js';
import { Dict } from '../runtime/tables.js';
import { isStr, isTrue, type Str, Tag, type Value } from '../runtime/values.js';
import type { Family } from '../syntax/ast.js';
import { ask } from './model.js';

/** What an instance keeps besides its fields. It is not printed or compared. */
export interface Memory {
  facts: Dict;
  chats: number;
  /** The execution states that a workflow was given. */
  states: Str[];
}

const SELF = accepts<Struct>(Tag.struct);
const PROMPTS = { solve: 'problem', plan: 'task', reason: 'premise', chat: 'message' };
const STATES = { initialize: 'INITIALIZED', start: 'RUNNING', stop: 'TERMINATED', cleanup: 'TERMINATED' };

function memoryOf({ memories }: Runtime, self: Struct): Memory {
  if (!memories.has(self)) memories.set(self, { facts: new Dict(), chats: 0, states: [] });
  return memories.get(self)!;
}

function metadataOf(self: Struct): Dict {
  const { name: type, fields } = self.type;
  const named = ['name', 'kind', 'state'].map((name) => [name, self.get(name) ?? ''] as const);
  const all = dictOf(fields.map(({ name }, index) => [name, self.values[index]!]));
  return dictOf([...named, ['type', toStr(type)], ['fields', all]]);
}

// agents.ask.struct
function asDesiredStruct(runtime: Runtime, reply: Value): Value | undefined {
  const desired = runtime.desiredType.value;
  if (!(desired instanceof StructType)) return undefined;
  const data = isStr(reply) ? readReply(runtime, textOf(reply), desired) : reply;
  const hasItsFields =
    data instanceof Dict &&
    data.keys().every((key) => isStr(key) && desired.indexes.has(textOf(key))) &&
    desired.fields.every(({ name, makeDefault }) => makeDefault || data.get(toStr(name)) !== undefined);
  return hasItsFields ? conform(runtime, data, desired) : undefined;
}

const AGENT = [
  // agents.ask
  ...Object.entries(PROMPTS).map(([name, prompt]) =>
    native(
      `${name}(self, ${prompt}, context, **options)`,
      [SELF, ANY, orNone(DICT), KEYWORDS],
      (runtime, self, text, context, options) => {
        if (isTrue(options.get('workflows') ?? null))
          throw new Unsupported('an agent that runs workflows', ON_REAL_DANA);
        if (name === 'chat') memoryOf(runtime, self).chats++;
        const settings = context && dictOf([['context', context]]);
        return ask(runtime, name, text, settings, options, name === 'reason' ? asDesiredStruct : undefined);
      },
    ),
  ),
  // agents.memory
  native('remember(self, key, value)', [SELF, ANY, ANY], (runtime, self, key, value) => {
    runtime.meter.checkSize(memoryOf(runtime, self).facts.set(key, value).size);
    return true;
  }),
  native('recall(self, key)', [SELF, ANY], (runtime, self, key) => memoryOf(runtime, self).facts.get(key)),
  // agents.conversation
  native('get_conversation_stats(self)', [SELF], (runtime, self) => {
    const { chats } = memoryOf(runtime, self);
    return dictOf(['total_turns', 'total_messages', 'active_turns'].map((key) => [key, chats]));
  }),
  native('clear_conversation_memory(self)', [SELF], (runtime, self) => {
    memoryOf(runtime, self).chats = 0;
    return true;
  }),
];

const RESOURCE = [
  // agents.resource.life
  ...Object.entries(STATES).map(([name, state]) =>
    native(`${name}(self)`, [SELF], (runtime, self) => {
      setAttribute(runtime, self, 'state', state);
      return true;
    }),
  ),
  native('is_running(self)', [SELF], (_, self) => self.get('state') === STATES.start),
  // agents.resource.query
  native('get_metadata(self)', [SELF], (_, self) => metadataOf(self)),
  native('query(self, request)', [SELF, ANY], (_, self, request) =>
    dictOf(Object.entries({ success: true, state: self.get('state')!, metadata: metadataOf(self), request })),
  ),
];

// agents.workflow.state
const WORKFLOW = [
  native(
    'get_execution_state(self)',
    [SELF],
    (runtime, self) => memoryOf(runtime, self).states.at(-1) ?? 'created',
  ),
  native('set_execution_state(self, state)', [SELF, STR], (runtime, self, state) => {
    runtime.meter.checkSize(memoryOf(runtime, self).states.push(state));
  }),
  native('get_execution_history(self)', [SELF], (runtime, self) => memoryOf(runtime, self).states.slice()),
];

export const FAMILY_METHODS: Record<Family, ReadonlyMap<string, Native>> = {
  agent: byName(AGENT),
  resource: byName(RESOURCE),
  workflow: byName(WORKFLOW),
};
