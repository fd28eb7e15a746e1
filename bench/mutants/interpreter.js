// Bugs for the parser and the interpreter, by file under impl: what goes wrong, the right text, and the wrong one.

export const INTERPRETER_BUGS = {
  'common/integers.ts': [
    ['`//` on big integers truncates', '? quotient - 1n : quotient', '? quotient : quotient'],
    [
      '`%` takes the sign of the dividend',
      'return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;',
      'return rest + 0;',
    ],
    [
      '`/` converts big integers first',
      "if (typeof a === 'number' && typeof b === 'number') return a / b;",
      'if (b) return Number(a) / Number(b);',
    ],
  ],
  'dana/syntax/lexer.ts': [
    [
      'A stray closing bracket crashes the lexer',
      "if (!opener) throw this.fault(`unmatched '${operator}'`);",
      '',
    ],
    [
      'A comment on an unended last line hangs the lexer',
      '(lineEnd < 0 ? text.length : lineEnd) - 1',
      'lineEnd - 1',
    ],
  ],
  'dana/syntax/escapes.ts': [['An escape beyond Unicode crashes the lexer', 'code > 0x10ffff || ', '']],
  'dana/syntax/expressions.ts': [
    ['`&` and `^` have one precedence', "['|', '^', '&', ", "['|', '^ &', "],
    ['Operators group to the right', 'parseBinary(cursor, level + 1)', 'parseBinary(cursor, level)'],
  ],
  'dana/runtime/numbers.ts': [
    [
      'Float `//` floors the rounded quotient',
      'const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);',
      'const quotient = Math.floor(a / b);',
    ],
    ['Bit operators work on 32 bits', ' && (a | 0) === a && (b | 0) === b', ''],
  ],
  'dana/runtime/floats.ts': [
    ['`:.2f` rounds a tie up', '!isTie && magnitude', 'magnitude'],
    ['Floats take an exponent only from 1e21', 'value >= 1e16 ||', 'value >= 1e21 ||'],
    ['-0.0 loses its sign', 'value < 0 || Object.is(value, -0)', 'value < 0'],
  ],
  'dana/runtime/compare.ts': [
    [
      'An int is rounded to compare it with a float',
      'return real == asReal(b);',
      'return Number(real) === Number(asReal(b));',
    ],
    ['Structs of two types can be equal', 'a.type === b.type && ', ''],
    ['A list is not below a longer one', 'return a.length - b.length;', 'return 0;'],
  ],
  'dana/runtime/strings.ts': [
    [
      'Strings are ordered by UTF-16 unit',
      'return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);',
      'return left < right ? -1 : left > right ? 1 : 0;',
    ],
    ['Padding counts UTF-16 units', 'width - countCodePoints(text)', 'width - text.length'],
  ],
  'dana/runtime/sequences.ts': [
    ['The lowest negative index is out of range', 'int >= -length', 'int > -length'],
    ['A backward slice stops short of the start', 'const least = step > 0 ? 0 : -1;', 'const least = 0;'],
  ],
  'dana/runtime/sorting.ts': [
    ['A reverse sort is not stable', '(reverse ? values.length - 1 - index : index)', 'index'],
    ['`max` gives the last of equals', '* direction > 0', '* direction >= 0'],
  ],
  'dana/runtime/show.ts': [
    ['`repr` always uses single quotes', `text.includes("'") && !text.includes('"') ? '"' : "'"`, `"'"`],
  ],
  'dana/runtime/structs.ts': [
    [
      'Instances share a default',
      'values[index] = field.makeDefault();',
      'values[index] = field.shared ??= field.makeDefault();',
    ],
    ['Assigning to a field is not checked', 'this.type.fields[index]!.check(value);', ''],
  ],
  'dana/runtime/methods/dict.ts': [
    [
      '`get` takes a false value for a missing one',
      'const value = dict.get(key);\n    return value === undefined ? fallback : value;',
      'return dict.get(key) || fallback;',
    ],
  ],
  'dana/runtime/builtins/collections.ts': [
    ['`list(xs)` is `xs` itself', '(_, items = []) => items.slice())', '(_, items = []) => items)'],
    ['`zip` runs to the longest', 'Math.min(least, column.length)', 'Math.max(least, column.length)'],
  ],
  'dana/eval/operations.ts': [
    ['`+` loses digits above 2**53', ' && Math.abs(a + b) <= MOST', ''],
    [
      'A chain compares all with its first operand',
      'holds(left, (left = operand.get(frame)))',
      'holds(left, operand.get(frame))',
    ],
  ],
  'dana/eval/hints.ts': [
    ['An int does not fit `float` at run time', 'Tag.float | Tag.int', 'Tag.float'],
    ['A bool fits `int` at run time', "['int', Tag.int]", "['int', Tag.int | Tag.bool]"],
  ],
  'dana/eval/loops.ts': [
    [
      'A loop runs its `else` after `break`',
      'completion === BREAK ? undefined : completion',
      'completion === BREAK ? otherwise(frame) : completion',
    ],
    [
      '`continue` ends a `while`',
      'if (completion !== undefined && completion !== CONTINUE) return completion;',
      'if (completion !== undefined) return completion === CONTINUE ? BREAK : completion;',
    ],
  ],
  'dana/eval/exceptions.ts': [
    ['A `return` in `finally` is lost', 'if (jump !== undefined) return jump;', ''],
    ['`except (A, B)` needs both kinds', 'toKinds(value).some(', 'toKinds(value).every('],
  ],
  'dana/eval/dispatch.ts': [
    ['A definition replaces those for other structs', ' && code.hints[0]!.text === old.hints[0]!.text', ''],
  ],
  'dana/eval/pipelines.ts': [
    [
      'A fan gives its results backwards',
      'branches.map((branch) => branch(frame))',
      'branches.map((branch) => branch(frame)).reverse()',
    ],
  ],
};
