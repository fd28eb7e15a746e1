/** Python source that defines `dana_names()`: fresh globals in which a printed program means what Dana's does. */
export const PYTHON_PRELUDE = `
import ast, builtins, math, sys, types

class Overrun(BaseException):
    """This Python cannot tell what the program should do."""

class BooleanLogic(ast.NodeTransformer):
    def visit_BoolOp(self, node):
        negated = lambda operand: ast.copy_location(ast.UnaryOp(ast.Not(), operand), node)
        return negated(negated(self.generic_visit(node)))

def with_boolean_logic(source):
    return BooleanLogic().visit(ast.parse(source)) if " and " in source or " or " in source else source

def formatted(*args):
    if sys.version_info < (3, 11) and "z" in str(args[1:]):
        raise Overrun()
    return format(*args)

def taking(kinds, function):
    def checked(*args):
        if not all(isinstance(arg, kinds) for arg in args):
            raise TypeError()
        return function(*args)
    return checked

HELPERS = dict(
    {"add_" + name: taking((int, float), lambda x, *, n=n: x + n) for n, name in enumerate(("one", "two", "three", "four"), 1)},
    is_odd=taking(int, lambda n: n % 2 == 1),
    is_even=taking(int, lambda n: n % 2 == 0),
    factorial=taking(int, math.factorial),
    sum_range=taking(int, lambda start, end: sum(range(start, end + 1))),
    title_case=str.title,
    noop=lambda *args: args if len(args) > 1 else (*args, None)[0],
)

def eager(function):
    return lambda *args, **named: list(function(*args, **named))

def enumerate_pairs(*args, **named):
    return [list(pair) for pair in enumerate(*args, **named)]

def is_instance(value, kind):
    return type(value).__name__ == kind if isinstance(kind, str) else isinstance(value, kind)

def compensated_sum(items, start=0):
    """What sum does in Python 3.12, which neither earlier nor later versions match."""
    small = lambda value: isinstance(value, int) and -2**63 <= value < 2**63
    items, total = iter(items), start
    if isinstance(start, str):
        raise TypeError()
    while small(total):
        for item in items:
            stays = small(item)
            total += item
            if not stays and not isinstance(total, float):
                return sum_plainly(items, total)
            break
        else:
            return total
    if not isinstance(total, float):
        return sum_plainly(items, total)
    lost = 0.0
    corrected = lambda: total + lost if lost and math.isfinite(lost) else total
    for item in items:
        if isinstance(item, float):
            rounded = total + item
            lost += (total - rounded) + item if abs(total) >= abs(item) else (item - rounded) + total
            total = rounded
        elif small(item):
            total += item
        else:
            return sum_plainly(items, corrected() + item)
    return corrected()

def sum_plainly(items, total):
    for item in items:
        total = total + item
    return total

class Struct:
    def __init__(self, *args, **named):
        named.update(zip(self.fields, args))
        for name, default in self.fields.items():
            setattr(self, name, named[name] if name in named else default())

    def __eq__(self, other):
        return type(self) is type(other) and vars(self) == vars(other)

    def __repr__(self):
        return "%s(%s)" % (type(self).__name__, ", ".join("%s=%r" % pair for pair in vars(self).items()))

def hinted(value, hint):
    outer, found = hint.split("[")[0], type(value).__name__
    if value is None or found == outer or (found, outer) == ("int", "float"):
        return value
    raise TypeError("Type hint mismatch")

def dana_names():
    overloads = {}

    def overload(struct):
        def register(function):
            table = overloads.setdefault(function.__name__, {})
            table[struct] = function
            return lambda first, *args, **named: table[type(first)](first, *args, **named)
        return register

    return dict(
        {name: eager(getattr(builtins, name)) for name in ("range", "reversed", "zip", "map", "filter")},
        **{name: types.SimpleNamespace() for name in ("private", "public", "system")},
        **HELPERS,
        true=True,
        false=False,
        format=formatted,
        enumerate=enumerate_pairs,
        isinstance=is_instance,
        sum=sum if sys.version_info[:2] == (3, 12) else compensated_sum,
        type=lambda value: type(value).__name__,
        log=lambda *args: None,
        struct=lambda name, /, **fields: type(name, (Struct,), {"fields": fields}),
        function=list,
        hinted=hinted,
        overload=overload,
    )
`;
