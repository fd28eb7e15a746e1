// What is probably wrong with a run. What is certainly wrong is a verdict.

/** With no `file`, it is about the command line or the config. */
export interface Warning {
  /** Stable and kebab-case. docs/reports.md lists them. */
  code: string;
  file?: string;
  line?: number;
  message: string;
  /** What to do about it. Absent where the message says that too, as the checker's do. */
  cure?: string;
}

export function warningText({ file, line, message, cure }: Omit<Warning, 'code'>): string {
  const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
  return place + message + (cure === undefined ? '' : `; ${cure}`);
}

export function withCode(warning: Warning): string {
  return `${warningText(warning)} [${warning.code}]`;
}
