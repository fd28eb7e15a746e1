// Raising and catching. There, an error that leaves a function is wrapped in a SandboxError, and a handler takes
// only the very kind that it names.

import { ERROR_KINDS } from '../../runtime/errors.js';
import { isInside, words, type Of } from './helpers.js';
import { isShown, operationOf, rule, textOf, type Rule } from './rule.js';
import type { Values } from './values.js';

/** No error has exactly these kinds, or the operator that raises one wraps it. */
const NEVER_MATCHED = words('Exception BaseException LookupError ArithmeticError TypeError');

/** Whether the body of a `try` may raise an error that is wrapped on its way. */
function wraps({ body }: Of<'try'>, facts: Values): boolean {
  return facts.within(body[0], body.at(-1)).some(({ node }) => {
    if (node.kind !== 'call')
      return (
        node.kind === 'conditional' ||
        (node.kind === 'update' && (node.target.kind === 'index' || node.operation.operator === '/'))
      );
    return facts.functionsOf(node).length > 0 || /^(int|float|max|min)$/.test(facts.builtinOf(node) ?? '');
  });
}

function rewords(node: Of<'try'>, facts: Values): boolean {
  const inside = facts.within(node.body[0], node.body.at(-1));
  return wraps(node, facts) || inside.some((place) => place.node.kind === 'index');
}

export const ERROR_RULES: Rule[] = [
  rule('differs-raise', ['variable'], (node, facts, { parent }) => {
    const isMade =
      parent!.node.kind === 'raise' || (parent!.node.kind === 'call' && parent!.node.callee === node);
    return (
      isMade &&
      ERROR_KINDS.has(node.name) &&
      !facts.keyOf(node) &&
      `there is no function '${node.name}', so this raises an error about that; write raise "the message"`
    );
  }),

  rule('differs-except', ['variable'], (node, facts, { statement }) => {
    if (statement.kind !== 'try' || !ERROR_KINDS.has(node.name)) return undefined;
    if (NEVER_MATCHED.includes(node.name))
      return `'except ${node.name}' catches nothing; write 'except:' or 'except as e:'`;
    return (
      facts.memo(wraps, statement) &&
      `an error from a call arrives as a SandboxError, which 'except ${node.name}' misses; write 'except:' or 'except as e:'`
    );
  }),

  rule('differs-error-text', ['variable'], (node, facts, place) => {
    const { handler, parent } = place;
    if (!handler || node.name !== handler.binding?.name) return undefined;
    const isField = parent!.node.kind === 'attribute';
    const text = isField || facts.builtinOf(parent!.node) === 'str' ? parent! : place;
    if (operationOf(text)?.operator.endsWith('in') || parent!.node.kind === 'raise') return undefined;
    if (facts.memo(rewords, handler.of))
      return [
        text.node,
        `an error from a call or an index has another kind and other words; show a text of your own, or test with "…" in ${node.name}.message`,
      ];
    return (
      isShown(place, facts) && `a caught error is shown with its kind and place; write ${node.name}.message`
    );
  }),

  rule('differs-handler-variable', ['variable'], (node, facts, { handler, parent }) => {
    if (!handler?.binding) return undefined;
    const isWritten =
      facts.targets.has(node) || (parent!.node.kind === 'update' && parent!.node.target === node);
    if (!isWritten || node.scope !== 'local') return undefined;
    const uses = facts.uses.get(facts.keyOf(node)!) ?? [];
    const isSeenOutside =
      uses.length > 0 && !(isInside(uses[0]!.node, handler) && isInside(uses.at(-1)!.node, handler));
    return (
      isSeenOutside &&
      `what is assigned under 'except … as' is lost when the handler ends; leave out 'as ${handler.binding.name}', or keep '${node.name}' in a list or dict`
    );
  }),

  rule('differs-try-jump', ['break', 'continue', 'raise'], (node, facts, { attempt, handler, loop }) => {
    if (node.kind === 'raise') {
      const isNew = handler && node.value && textOf(node.value, facts) !== handler.binding?.name;
      return (
        isNew &&
        "an error that a handler raises is dropped for the one that it caught; set a flag, and raise after the 'try'"
      );
    }
    if (!loop) return undefined;
    if (handler && isInside(handler, loop))
      return `'${node.kind}' in a handler raises the caught error again; set a flag, and test it after the 'try'`;
    const isCaught = attempt && isInside(attempt, loop) && !attempt.handlers.at(-1)!.caught;
    return (
      isCaught &&
      `'${node.kind}' is an error that this 'try' catches; set a flag, and test it after the 'try'`
    );
  }),
];
