/** Milliseconds on a clock that never jumps. `performance.now()` would load a dozen modules at each start. */
export function now(): number {
  return process.uptime() * 1000;
}
