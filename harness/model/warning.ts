// What is probably wrong with a run. What is certainly wrong is a verdict.

/** With no `file`, it is about the command line or the config. */
export interface Warning {
  /** Stable and kebab-case. docs/reports.md lists them. */
  code: string;
  file?: string;
  line?: number;
  message: string;
  /** What to do about it. Absent only in a result file of an earlier release. */
  cure?: string;
}

export function warningText({ code, file, line, message, cure }: Warning): string {
  const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
  return cure === undefined ? place + message : `${place}${message}; ${cure} [${code}]`;
}
