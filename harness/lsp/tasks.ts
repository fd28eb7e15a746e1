// What the server asks of its threads, beyond what a test run asks of its own.

import type { Meaning } from '../../impl/common/api.js';
import type { Settings, Task } from '../implementations/reference/messages.js';
import type { CheckOutcome } from '../model/outcome.js';

export type EditorTask = Extract<Task, { type: 'run' | 'check' }> & {
  settings: Settings;
  /** The texts that the editor holds, by their real paths. They hide those on the disk. */
  unsaved: Record<string, string>;
  /** For a check: the offset of a name to explain. */
  focus?: number;
};

export interface SentTask {
  /** Shared memory, which the server sets when it no longer wants the answer. */
  dropped: Int32Array;
}

export type EditorCheck = CheckOutcome & { meaning?: Meaning };
