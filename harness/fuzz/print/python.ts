// The same tree as Python. What Dana does differently lives in `PYTHON_PRELUDE`.

import type { Binding, Handler, Program } from '../generate/tree.js';
import type { Type } from '../generate/types.js';
import {
  Printer,
  type Call,
  type Comprehension,
  type Def,
  type FString,
  type Pipeline,
  type Struct,
} from './printer.js';

export function printPython(program: Program): string {
  return new PythonPrinter('python', program.indent).text(program.statements);
}

class PythonPrinter extends Printer {
  protected name({ name, pythonName }: Binding): string {
    return pythonName ?? name.replace(':', '.');
  }

  protected hint(prefix: string, type: Type): string {
    return prefix === '' ? type.text : '';
  }

  protected lambda(parameters: Binding[], body: string): string {
    return `lambda ${parameters.map(({ name }) => name).join(', ')}: ${body}`;
  }

  protected call({ callee, args }: Call): string {
    return `${callee.name}(${this.arguments(args)})`;
  }

  /** Before 3.12 an f-string can hold neither its own quotes nor a backslash. */
  protected fstring({ parts }: FString): string {
    const pieces = parts.map((part) => {
      if (typeof part === 'string') return this.quoted(part);
      const convert = { r: 'repr', s: 'str', '': '' }[part.conversion];
      return `format(${convert}(${this.expression(part.value)}), ${this.quoted(part.format)})`;
    });
    return `(${pieces.join(' + ')})`;
  }

  protected pair(_node: Comprehension, text: string): string {
    return text;
  }

  protected handlerHead(handler: Handler): string {
    return `except ${this.kinds(handler) || 'Exception'}${handler.binding ? ` as ${handler.binding.name}` : ''}`;
  }

  protected defHead({ binding, parameters: [first] }: Def, parameters: string[]): string {
    if (binding.signature!.style === 'overload') this.line(`@overload(${first!.binding.type.text})`);
    return `def ${binding.name}(${parameters.join(', ')})`;
  }

  protected pipeline({ binding, parameter, stages }: Pipeline): void {
    this.suite(`def ${binding.name}(${parameter.name})`, () => {
      this.line(`_ = ${parameter.name}`);
      for (const { callees, args, placeholder = 0, capture } of stages) {
        const written = args.map((arg) => this.expression(arg)).toSpliced(placeholder, 0, '_');
        const calls = callees.map(({ name }) => `${name}(${written.join(', ')})`).join(', ');
        this.line(`_ = ${capture ? `${capture.name} = ` : ''}${callees.length > 1 ? `[${calls}]` : calls}`);
      }
      this.line('return _');
    });
  }

  protected struct({ binding, defaults }: Struct): void {
    const fields = binding.signature!.parameters.map(({ name }, i) => {
      return `${name}=${defaults[i] ? `lambda: ${this.expression(defaults[i])}` : 'None'}`;
    });
    this.line(`${binding.name} = struct("${binding.name}", ${fields.join(', ')})`);
  }
}
