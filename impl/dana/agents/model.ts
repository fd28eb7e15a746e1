// Every call of a model. None reaches one: the replies come from the host, so that tests repeat.

import { OutOfReplies } from '../../common/halts.js';
import { fail, plural } from '../runtime/errors.js';
import { fromHost, toHost } from '../runtime/host-values.js';
import { fillDict } from '../runtime/methods/dict.js';
import { ANY, DICT, KEYWORDS, native, orNone, TEXT } from '../runtime/native.js';
import type { Runtime } from '../runtime/runtime.js';
import { show } from '../runtime/show.js';
import { toStr } from '../runtime/strings.js';
import { Dict } from '../runtime/tables.js';
import type { Keywords, Str, Value } from '../runtime/values.js';

const PROVIDERS = { gpt: 'openai', claude: 'anthropic', gemini: 'google' };

/** Undefined in a program that has no replies at all. */
export function takeReply(
  runtime: Runtime,
  caller: string,
  prompt: string,
  settings: Dict,
): Value | undefined {
  const { reason, replies = [], repliesFor = [], onPrompt } = runtime.options;
  onPrompt?.(prompt);
  if (reason) return fromHost(reason(prompt, toHost(settings) as Record<string, unknown>));
  if (replies.length + repliesFor.length === 0) return undefined;
  const reply = repliesFor.find(({ part }) => prompt.includes(part))?.reply ?? replies[runtime.repliesUsed++];
  if (reply !== undefined) return toStr(reply);
  const unmatched = repliesFor.length > 0 ? ', and no mock-reason-for matches its prompt' : '';
  const used = replies.length > 0 ? ` after ${plural(replies.length, 'mock-reason directive')}` : '';
  throw new OutOfReplies(`${caller}() has no reply left${used}${unmatched}`, prompt);
}

export function unscriptedReply(prompt: string): Str {
  return toStr(`Mock reply to: ${prompt}`);
}

/** The reply as text, unless `convert` makes something else of it. */
export function ask(
  runtime: Runtime,
  caller: string,
  prompt: Value,
  options: Dict | undefined,
  keywords: Keywords,
  convert?: (runtime: Runtime, reply: Value) => Value | undefined,
): Value {
  const { meter } = runtime;
  const text = show(prompt, meter);
  const reply = takeReply(runtime, caller, text, fillDict(new Dict(), options, keywords, meter));
  if (reply === undefined) return unscriptedReply(text);
  return convert?.(runtime, reply) ?? toStr(show(reply, meter));
}

export const MODEL_FUNCTIONS = [
  // agents.llm
  native(
    'llm(prompt, options, **keywords)',
    [ANY, orNone(DICT), KEYWORDS],
    (runtime, prompt, options, keywords) => {
      if (prompt === '') throw fail('ValueError', 'llm() needs a prompt that is not empty');
      return ask(runtime, 'llm', prompt, options, keywords);
    },
  ),
  // agents.set-model
  native('set_model(model, options)', [orNone(TEXT), orNone(DICT)], (runtime, name, options) => {
    if (name === '') throw fail('ValueError', 'set_model() needs a name that is not empty');
    if (name === undefined) runtime.transcript.print(`Current model: ${runtime.model}\n`);
    else {
      const [, provider] = Object.entries(PROVIDERS).find(([family]) => name.startsWith(`${family}-`)) ?? [];
      runtime.model = provider && options?.get('exact_match_only') !== true ? `${provider}:${name}` : name;
    }
    return toStr(runtime.model);
  }),
];
