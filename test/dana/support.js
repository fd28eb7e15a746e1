import { run } from '../../build/impl/dana/index.js';

export { Context, run } from '../../build/impl/dana/index.js';

export function faultOf(source, options) {
  const { ending } = run(source, options);
  return ending.faults?.[0] ?? ending.fault;
}

/** What the program prints, followed by `Kind: message` if it does not end well. */
export function outcome(source, options) {
  const { output, ending } = run(source, options);
  const fault = ending.faults?.[0] ?? ending.fault;
  return (output + (fault ? `${fault.kind}: ${fault.message}` : '')).replace(/\n$/, '');
}

/** Options for a program at `app/main.na`, among these files. */
export function among(files) {
  return {
    file: 'app/main.na',
    readModule: (path) => (Object.hasOwn(files, path) ? files[path] : undefined),
    isFolder: (path) => Object.keys(files).some((file) => file.startsWith(`${path}/`)),
  };
}
