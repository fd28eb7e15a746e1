import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

/** By warning code. */
export const PINS = parse(readFileSync(new URL('pins.yaml', import.meta.url), 'utf8'));

/** Every program, with the code of the warning that it must get, if any. */
export const PROGRAMS = Object.entries(PINS).flatMap(([code, { setup, pins, alike = [] }]) => {
  const program = (name, text, warning) => ({
    file: `pins/${code}-${name}.na`,
    text: `${setup ? `${setup}\n` : ''}${text}\n`,
    warning,
  });
  return [
    ...pins.flatMap(({ differs, cure }, n) => [
      program(n + 1, differs, code),
      program(`${n + 1}-cure`, cure),
    ]),
    ...alike.map((text, n) => program(`alike-${n + 1}`, text)),
  ];
});

export const FILES = Object.fromEntries([
  ['pins/shop.na', 'RATE = 2\ndef price(x):\n    return x * RATE\n'],
  ...PROGRAMS.map(({ file, text }) => [file, text]),
]);
