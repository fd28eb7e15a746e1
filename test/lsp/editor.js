// An editor, as far as a language server can tell: the client library of VS Code's protocol, and some buffers.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const EVERYTHING = { start: { line: 0, character: 0 }, end: { line: 2 ** 31 - 1, character: 0 } };

/** `child` runs `dana-test lsp`, and `dir` is the workspace. */
export async function connect(child, dir) {
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uriOf = (name) => (name.includes(':') ? name : pathToFileURL(join(dir, name)).href);
  const buffers = new Map();
  const published = new Map();
  const seen = { messages: [], refreshes: 0, watchers: [] };
  let waiters = [];
  const on = (method, handle) =>
    connection[method.includes('publish') || method.includes('show') ? 'onNotification' : 'onRequest'](
      method,
      (params) => {
        const answer = handle(params);
        waiters = waiters.filter((isOver) => !isOver());
        return answer;
      },
    );
  const until = (find) =>
    new Promise((resolve) => {
      const isOver = () => Boolean(find()) && (resolve(find()), true);
      if (!isOver()) waiters.push(isOver);
    });

  function change(uri, edits) {
    const buffer = buffers.get(uri);
    const contentChanges = edits.map(({ range, newText }) => ({ range, text: newText }));
    TextDocument.update(buffer, contentChanges, buffer.version + 1);
    const textDocument = { uri, version: buffer.version };
    return connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
  }

  function apply({ changes = {}, documentChanges = [] }) {
    for (const [uri, edits] of Object.entries(changes)) change(uri, edits);
    for (const { textDocument, edits } of documentChanges) change(textDocument.uri, edits);
    return { applied: true };
  }

  on('textDocument/publishDiagnostics', (params) => published.set(params.uri, params));
  on('window/showMessage', ({ message }) => seen.messages.push(message));
  on('workspace/applyEdit', ({ edit }) => apply(edit));
  on('workspace/inlayHint/refresh', () => void seen.refreshes++);
  on(
    'client/registerCapability',
    ({ registrations: [first] }) => void (seen.watchers = first.registerOptions.watchers),
  );
  connection.listen();
  const workspace = {
    inlayHint: { refreshSupport: true },
    workspaceEdit: { documentChanges: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
  };
  await connection.sendRequest('initialize', { rootUri: uriOf('.'), capabilities: { workspace } });
  await connection.sendNotification('initialized', {});

  function open(name, text, languageId = '') {
    const uri = uriOf(name);
    const buffer = TextDocument.create(uri, languageId, 1, text);
    buffers.set(uri, buffer);
    published.delete(uri);
    const notify = (what, more) =>
      connection.sendNotification(`textDocument/${what}`, { textDocument: { uri, ...more } });
    const ask = (what, params) =>
      connection.sendRequest(`textDocument/${what}`, { textDocument: { uri }, ...params });
    /** The offset of a text, or of the `^` in it. */
    const find = (marked) => {
      const at = buffer.getText().indexOf(marked.replace('^', ''));
      if (at < 0) throw new Error(`${name} has no '${marked}'`);
      return at + Math.max(0, marked.indexOf('^'));
    };
    const askAt = (what) => (marked) => ask(what, { position: buffer.positionAt(find(marked)) });
    const hints = (range = EVERYTHING) => ask('inlayHint', { range });
    notify('didOpen', { languageId, version: 1, text });
    return {
      uri,
      text: (range) => buffer.getText(range),
      replace(old, newText) {
        const range = { start: buffer.positionAt(find(old)), end: buffer.positionAt(find(old) + old.length) };
        return change(uri, [{ range, newText }]);
      },
      save: () => notify('didSave'),
      close: () => notify('didClose'),
      /** Waits for those of the current text that meet the condition. */
      diagnostics: (isWanted = () => true) =>
        until(() => {
          const { version = buffer.version, diagnostics } = published.get(uri) ?? {};
          return version === buffer.version && diagnostics && isWanted(diagnostics) && diagnostics;
        }),
      hints,
      /** The text as it is shown, with each hint in ‹›. */
      async shown() {
        const edits = (await hints()).map(({ position, label }) => ({
          range: { start: position, end: position },
          newText: `‹${label}›`,
        }));
        return TextDocument.applyEdits(buffer, edits);
      },
      hover: askAt('hover'),
      definition: askAt('definition'),
      completion: askAt('completion'),
      actions(marked) {
        const start = buffer.positionAt(find(marked));
        return ask('codeAction', { range: { start, end: start }, context: { diagnostics: [] } });
      },
    };
  }

  const perform = ({ edit, command }) =>
    edit ? apply(edit) : connection.sendRequest('workspace/executeCommand', command);
  const changedOnDisk = (name) =>
    connection.sendNotification('workspace/didChangeWatchedFiles', {
      changes: [{ uri: uriOf(name), type: 2 }],
    });
  async function quit() {
    await connection.sendRequest('shutdown');
    await connection.sendNotification('exit');
  }
  return { open, uriOf, perform, changedOnDisk, quit, until, seen, published };
}
