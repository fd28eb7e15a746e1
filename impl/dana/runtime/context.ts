import type { Scope } from '../syntax/ast.js';
import { SCOPES } from '../syntax/tokens.js';
import { fromHost, toHost } from './host-values.js';
import { Runtime } from './runtime.js';

const runtimes = new WeakMap<Context, Runtime>();

/** The four scopes, for a host program to fill before a run and to read after it. Values are copied both ways. */
export class Context {
  constructor(scopes: Partial<Record<Scope, Record<string, unknown>>> = {}) {
    runtimes.set(this, new Runtime());
    for (const [scope, variables] of Object.entries(scopes)) {
      for (const [name, value] of Object.entries(variables ?? {})) this.set(`${scope}:${name}`, value);
    }
  }

  /** Takes `"private:name"`, or a bare name for `local:`. Undefined if the variable is not set. */
  get(variable: string): unknown {
    const { value } = cellOf(this, variable);
    return value === undefined ? undefined : toHost(value);
  }

  set(variable: string, value: unknown): void {
    cellOf(this, variable).value = fromHost(value);
  }
}

export function runtimeOf(context: Context): Runtime {
  const runtime = runtimes.get(context);
  if (!runtime) throw new TypeError("the option 'context' must be made by new Context()");
  return runtime;
}

function cellOf(context: Context, variable: string) {
  const colon = variable.indexOf(':');
  const scope = colon < 0 ? 'local' : variable.slice(0, colon);
  if (!SCOPES.has(scope)) throw new TypeError(`unknown scope '${scope}': use ${[...SCOPES].join(', ')}`);
  return runtimeOf(context).scopes[scope as Scope].cell(variable.slice(colon + 1));
}
