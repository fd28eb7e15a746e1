/** The run cannot be made as it was asked for. The command prints the message alone, and exits with 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
