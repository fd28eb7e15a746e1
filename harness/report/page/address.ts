// The address names what is open, such as `#hints.assign.mismatch&impl=dana`, so that it can be shared.

export interface Address {
  /** A rule's id, or a program's file. */
  id: string;
  impl?: string;
}

export function linkTo({ id, impl }: Address): string {
  const name = encodeURIComponent(id).replaceAll('%2F', '/');
  return impl === undefined ? `#${name}` : `#${name}&impl=${encodeURIComponent(impl)}`;
}

export function currentAddress(): Address {
  const parameters = new URLSearchParams(`id=${location.hash.slice(1)}`);
  return { id: parameters.get('id')!, impl: parameters.get('impl') ?? undefined };
}
