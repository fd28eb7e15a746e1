// The entry of a fuzzing thread. It answers one request at a time, and a bug of the fuzzer's own ends it.

import { parentPort, workerData } from 'node:worker_threads';
import type { Inquiry } from './investigate.js';
import type { Plan } from './plan.js';
import { Session, type Batch } from './session.js';

export type Request = { examine: Batch } | { investigate: Inquiry };

const session = new Session(workerData as Plan);

parentPort!.on('message', async (request: Request) => {
  const answer =
    'examine' in request ? session.examine(request.examine) : session.investigate(request.investigate);
  parentPort!.postMessage(await answer);
});
