import { LIBRARY_FUNCTIONS } from '../../agents/functions.js';
import { ERROR_KINDS } from '../errors.js';
import { byName } from '../native.js';
import type { Callable } from '../values.js';
import { COLLECTIONS } from './collections.js';
import { CONVERSIONS } from './conversions.js';
import { CORE } from './core.js';
import { NUMERIC } from './numeric.js';

/** A program's own definitions win over these. */
export const BUILTINS = byName([...NUMERIC, ...CONVERSIONS, ...COLLECTIONS, ...LIBRARY_FUNCTIONS]);

/** Nothing wins over these. */
export const CORE_FUNCTIONS = byName(CORE);

/** What each name means where the program gives it no meaning. */
export const PRELUDE: ReadonlyMap<string, Callable> = new Map<string, Callable>([
  ...BUILTINS,
  ...CORE_FUNCTIONS,
  ...ERROR_KINDS,
  ['IOError', ERROR_KINDS.get('OSError')!],
]);

const FROM_THE_HOST = 'have the host put the data in a scope, such as public:data';

// sandbox.blocked
const BLOCKED_GROUPS: [names: string, reason: string, instead: string][] = [
  [
    'eval exec compile',
    'it allows arbitrary code execution',
    'write the code as Dana expressions and functions',
  ],
  ['__import__', 'it allows arbitrary code execution', 'use an import statement'],
  ['open', 'it gives file system access', FROM_THE_HOST],
  ['input', 'it reads from the terminal', FROM_THE_HOST],
  [
    'globals locals vars dir',
    'it allows scope inspection',
    'share values through private:, public: or system:',
  ],
  ['breakpoint help', 'it allows system interaction', 'use print or log'],
  ['exit quit', 'it allows system interaction', 'use return or raise'],
  ['id hash', 'it allows memory inspection', "compare with 'is' or ==, or use the value as a dict key"],
  ['memoryview bytearray', 'it gives raw memory access', 'use a list or a str'],
  [
    'getattr setattr delattr hasattr',
    'it gives dynamic attribute access',
    "use value.field, or a dict and 'in'",
  ],
  ['callable issubclass', 'it allows type introspection', 'use isinstance or type'],
  [
    'object property classmethod staticmethod super',
    'it reaches into the object model',
    'use structs and functions',
  ],
];

/** The message of each blocked function's SandboxError. */
export const BLOCKED: ReadonlyMap<string, string> = new Map(
  BLOCKED_GROUPS.flatMap(([names, reason, instead]) =>
    names
      .split(' ')
      .map((name) => [name, `'${name}' is blocked because ${reason}; instead, ${instead}`] as const),
  ),
);
