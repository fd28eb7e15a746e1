import type { Statement, Target } from './ast.js';

/** Adds the local names that these statements can bind, without those inside nested functions. */
export function addBoundNames(statements: Statement[], names: Set<string>): Set<string> {
  const addBlocks = (...blocks: Statement[][]) => blocks.forEach((block) => addBoundNames(block, names));
  for (const node of statements) {
    switch (node.kind) {
      case 'assign':
        for (const target of node.targets) addTargetNames(target, names);
        break;
      case 'hinted':
      case 'update':
        addTargetNames(node.target, names);
        break;
      case 'def':
      case 'struct':
      case 'agent':
      case 'interface':
        names.add(node.name.name);
        break;
      case 'with':
        if (node.binding) names.add(node.binding.name);
        addBlocks(node.body);
        break;
      case 'import':
        for (const { module, alias } of node.modules) names.add(alias?.name ?? module.parts[0]!);
        break;
      case 'from':
        if (node.names !== '*') for (const { name, alias } of node.names) names.add((alias ?? name).name);
        break;
      case 'if':
        for (const { body } of node.branches) addBlocks(body);
        addBlocks(node.otherwise);
        break;
      case 'for':
      case 'while':
        if (node.kind === 'for') addTargetNames(node.target, names);
        addBlocks(node.body, node.otherwise);
        break;
      case 'try':
        for (const { binding, body } of node.handlers) {
          if (binding) names.add(binding.name);
          addBlocks(body);
        }
        addBlocks(node.body, node.otherwise, node.cleanup);
        break;
      default:
    }
  }
  return names;
}

export function addTargetNames(target: Target, names: Set<string>): void {
  if (target.kind === 'variable' && target.scope === 'local') names.add(target.name);
  if (target.kind === 'unpack') for (const inner of target.targets) addTargetNames(inner, names);
}
