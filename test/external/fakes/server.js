import { appendFileSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { perform, write } from './behaviours.js';

const send = (message) => write(1, `${JSON.stringify(message)}\n`);
const greeting = { protocol: 1, name: 'fake', version: '1.2', ...JSON.parse(process.env.GREETING ?? '{}') };

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  if (request.type === 'hello') {
    appendFileSync('starts', `${process.pid}\n`);
    send(greeting);
    continue;
  }
  if (request.type === 'points') {
    const lines = readFileSync(request.file, 'utf8').trimEnd().split('\n');
    send({ id: request.id, points: lines.map((_, id) => ({ id, kind: 'statement', line: id + 1 })) });
    continue;
  }
  const reply = { id: request.id, ...(request.type === 'run' ? { output: '' } : { diagnostics: [] }) };
  let afterwards = '';
  perform(request.source, {
    say: (text) => (reply.output += `${text}\n`),
    fail(text) {
      const [kind, message] = text.split(': ');
      reply.error = { phase: kind === 'SyntaxError' ? 'syntax' : 'run', kind, message };
    },
    run: (fields) => request.type === 'run' && Object.assign(reply, fields),
    check: (fields) => request.type === 'check' && Object.assign(reply, fields),
    save: (name) => appendFileSync(name, `${line}\n`),
    afterwards: (call) => (afterwards = call),
  });
  send(reply);
  perform(afterwards);
}
