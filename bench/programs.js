// Dana programs of any length.

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** As many blocks as make this many lines. */
export function repeated(lines, block) {
  const length = block(1).split('\n').length;
  return range(Math.floor(lines / length))
    .map(block)
    .join('\n');
}

export const ordinary = (n) => `struct Item${n}:
    name: str
    price: float
    tags: list[str]

def total${n}(items: list[Item${n}], rate: float = 0.2) -> float:
    amount = 0
    seen: dict[str, int] = {}
    for index, item in enumerate(items):
        if item.price > 10 and "sale" not in item.tags:
            amount += item.price * (1 + rate)
        else:
            seen[item.name] = seen.get(item.name, 0) + index
    return amount + len(seen)

stock${n} = [Item${n}(name=f"part {n}", price=n * 1.5, tags=[]) for n in range(3)]
names${n} = []
for item${n} in sorted(stock${n}, key=lambda each :: each.price):
    names${n}.append(item${n}.name.upper())
print(", ".join(names${n}), total${n}(stock${n}))`;
