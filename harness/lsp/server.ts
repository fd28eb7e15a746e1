// The language server: which message leads to what.

import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  type Connection,
  type ServerCapabilities,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Refusal } from '../bless/refusal.js';
import { CONFIG_NAMES } from '../config/config.js';
import { BUILT_IN, languageOf } from '../config/languages.js';
import { packagePath, realPathOf } from '../files/paths.js';
import { readSpec } from '../suite/spec.js';
import type { Finding } from './diagnostics.js';
import { commentsOf, completions, ruleHover } from './directives.js';
import { OpenFile, type Workspace } from './open-file.js';
import { Threads } from './threads.js';

const BLESS = 'dana-test.bless';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  inlayHintProvider: true,
  hoverProvider: true,
  definitionProvider: true,
  completionProvider: { triggerCharacters: ['-', '.'] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  executeCommandProvider: { commands: [BLESS] },
};

type Files = Map<string, OpenFile>;

/** The protocol's library ends the process when the editor says so, or goes away. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const files: Files = new Map();
  const workspace: Workspace = {
    folders: [],
    checks: new Threads(),
    runs: new Threads(),
    unsaved: () =>
      Object.fromEntries(
        [...files.values()].flatMap(({ realPath, text }) => (realPath ? [[realPath, text]] : [])),
      ),
    publish: ({ uri, version }, findings) =>
      unheeded(connection.sendDiagnostics({ uri, version, diagnostics: findings.map(withoutFix) })),
  };
  let client: ClientCapabilities['workspace'];

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities.workspace;
    workspace.folders = (workspaceFolders?.map(({ uri }) => uri) ?? [rootUri]).flatMap(
      (uri) => pathOf(uri) ?? [],
    );
    if (client?.inlayHint?.refreshSupport)
      workspace.refreshHints = () => unheeded(connection.languages.inlayHint.refresh());
    return { capabilities: CAPABILITIES, serverInfo: { name: 'dana-test' } };
  });
  connection.onInitialized(() => {
    if (!client?.didChangeWatchedFiles?.dynamicRegistration) return;
    const names = [
      ...BUILT_IN.flatMap(({ extensions }) => extensions.map((ending) => `*${ending}`)),
      ...CONFIG_NAMES,
    ];
    const watchers = names.map((name) => ({ globPattern: `**/${name}` }));
    unheeded(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }));
  });
  followFiles(connection, files, workspace);
  answerQuestions(connection, files);
  offerActions(connection, files, () => client?.workspaceEdit?.documentChanges === true);
  connection.listen();
}

function followFiles(connection: Connection, files: Files, workspace: Workspace): void {
  const documents = new TextDocuments(TextDocument);
  const tellImporters = (realPath: string | undefined, changed?: OpenFile) => {
    for (const file of files.values()) if (realPath && file !== changed) file.noteChangeOf(realPath);
  };
  documents.onDidOpen(({ document }) => {
    const path = pathOf(document.uri);
    const language =
      languageOf(path ?? document.uri, BUILT_IN) ?? BUILT_IN.find(({ name }) => name === document.languageId);
    files.get(document.uri)?.close();
    if (language) files.set(document.uri, new OpenFile(document, path, language, workspace));
  });
  documents.onDidChangeContent(({ document }) => {
    const file = files.get(document.uri);
    tellImporters(file?.realPath, file);
    file?.check();
  });
  documents.onDidSave(({ document }) => {
    const saved = files.get(document.uri);
    if (!saved?.realPath) return;
    // Its config, or a module that is not open, may have changed unseen.
    saved.recheck();
    for (const file of files.values())
      if (file === saved || file.importsFrom(saved.realPath)) void file.test();
  });
  documents.onDidClose(({ document: { uri } }) => {
    const file = files.get(uri);
    if (!file) return;
    file.close();
    files.delete(uri);
    unheeded(connection.sendDiagnostics({ uri, diagnostics: [] }));
    tellImporters(file.realPath);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    const paths = changes.flatMap(({ uri }) => (files.has(uri) ? [] : (pathOf(uri) ?? [])));
    if (paths.some((path) => CONFIG_NAMES.some((name) => name === basename(path))))
      for (const file of files.values()) file.recheck();
    else for (const path of paths) tellImporters(realPathOf(path));
  });
  documents.listen(connection);
}

function answerQuestions(connection: Connection, files: Files): void {
  const { rules } = readSpec(packagePath('conformance/spec'));
  const commentAt = ({ textDocument, position }: TextDocumentPositionParams) => {
    const now = files.get(textDocument.uri)?.now;
    const comment = now && commentsOf(now.test, now.lines).get(position.line);
    return comment && position.character >= comment.start ? comment : undefined;
  };
  const meaningAt = async (
    { textDocument, position }: TextDocumentPositionParams,
    token: CancellationToken,
  ) => {
    const control = new AbortController();
    token.onCancellationRequested(() => control.abort());
    try {
      return await files.get(textDocument.uri)?.meaningAt(position, control.signal);
    } catch (error) {
      if (control.signal.aborted) return undefined;
      throw error;
    }
  };

  connection.languages.inlayHint.on(({ textDocument, range }) => files.get(textDocument.uri)?.hints(range));
  connection.onDefinition(async (place, token) => (await meaningAt(place, token))?.definitions);
  connection.onHover(async (place, token) => {
    const comment = commentAt(place);
    if (comment) return ruleHover(comment, place.position, rules);
    const language = files.get(place.textDocument.uri)?.language.name;
    const meaning = await meaningAt(place, token);
    if (!meaning) return undefined;
    return {
      contents: { kind: 'markdown', value: `\`\`\`${language}\n${meaning.summary}\n\`\`\`` },
      range: meaning.range,
    };
  });
  connection.onCompletion((place) => {
    const comment = commentAt(place);
    return comment ? completions(comment, place.position, rules) : [];
  });
}

/** An editor that takes an edit with a version refuses it if the text has changed since. */
function offerActions(connection: Connection, files: Files, takesVersions: () => boolean): void {
  const kind = CodeActionKind.QuickFix;
  connection.onCodeAction(async ({ textDocument: { uri }, range }) => {
    const findings = (await files.get(uri)?.findingsIn(range)) ?? [];
    const actions = findings.flatMap((found): CodeAction[] => {
      if (!found.fix) return [];
      const edit = { changes: { [uri]: [found.fix] } };
      return [{ title: `Change to '${found.fix.newText}'`, kind, diagnostics: [withoutFix(found)], edit }];
    });
    const diagnostics = findings.filter(({ code }) => code === 'fail');
    if (diagnostics.length === 0) return actions;
    const title = 'Bless this test: expect what it does now';
    return [...actions, { title, kind, diagnostics, command: { title, command: BLESS, arguments: [uri] } }];
  });
  connection.onExecuteCommand(async ({ command, arguments: [uri] = [] }) => {
    try {
      const file = command === BLESS ? files.get(String(uri)) : undefined;
      if (!file) throw new Refusal(`'${BLESS}' takes the URI of an open file`);
      await file.bless(async (edit, { uri, version }) => {
        const change = takesVersions()
          ? { documentChanges: [{ textDocument: { uri, version }, edits: [edit] }] }
          : { changes: { [uri]: [edit] } };
        return (await connection.workspace.applyEdit(change)).applied;
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const message = `not blessed: ${error.message}`;
      await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    }
  });
}

function withoutFix(found: Finding): Finding {
  return { ...found, fix: undefined };
}

/** Undefined for what is no file of this machine, such as a text that was never saved. */
function pathOf(uri: string | null): string | undefined {
  try {
    return fileURLToPath(uri ?? '');
  } catch {
    return undefined;
  }
}

/** An editor that refuses a message, or has gone, is no reason to stop. */
function unheeded(sending: Promise<unknown>): void {
  sending.catch(() => {});
}
