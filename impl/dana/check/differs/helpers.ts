import type { Span } from '../../../common/source.js';
import type { Node } from '../../syntax/walk.js';

export type Of<Kind extends Node['kind']> = Node & { kind: Kind };

export function words(text: string): string[] {
  return text.split(/\s+/);
}

export function isInside(inner: Span, outer: Span | Span[]): boolean {
  const [first, last] = Array.isArray(outer) ? [outer[0], outer.at(-1)] : [outer, outer];
  return !!first && first.start <= inner.start && inner.end <= last!.end;
}

export function add<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function methodName(node: Node | undefined): string | undefined {
  return node?.kind === 'call' && node.callee.kind === 'attribute' ? node.callee.member.name : undefined;
}

/** A binary search, for a test that holds from some index on. */
export function firstWhere<Item>(items: Item[], holds: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
