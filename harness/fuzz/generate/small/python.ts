import type { Sample } from '../sample.js';

/** A text that means the same in Python, but for the colons of its lambdas. */
export function inPython(text: string): Sample {
  return { language: 'dana', text, python: () => text.replaceAll(' :: ', ': '), hasPythonLines: true };
}

/** The same, where statements and their parts can be cut without leaving what the languages share. */
export function editableInPython(text: string): Sample {
  return { ...inPython(text), edited: editableInPython };
}
