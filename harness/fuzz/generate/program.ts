import { addStruct } from './definitions.js';
import { Dice } from './dice.js';
import { exact, fitting } from './expressions.js';
import { withPrerequisites, type Feature } from './features.js';
import { observe } from './observe.js';
import { Scope, type Site, type World } from './scope.js';
import { addDeclaration, addStatement, fill } from './statements.js';
import type { Program } from './tree.js';

/** Counted at every depth, without the prints and returns that are added to them. */
const CHOSEN_STATEMENTS = 15;

export interface Generated {
  program: Program;
  /** Where faults and mutations can be added. */
  sites: Site[];
}

/** The program of one run: it depends on nothing but these three arguments. */
export function generate(seed: number, run: number, allowed: readonly Feature[]): Generated {
  const dice = Dice.of(seed, run, 'program');
  // Leaving features out lets the others meet more often than they would in a uniform mix.
  const share = dice.pick([55, 75, 90]);
  const features = withPrerequisites(allowed.filter(() => dice.percent(share)));
  const world: World = {
    dice,
    features: new Set(features),
    grammar: { exact, fitting, fill },
    count: 0,
    sites: [],
  };
  const scope = new Scope(world);

  if (scope.tries('structs', 60)) addStruct(scope);
  dice.several(2, 3, () => addDeclaration(scope));
  while (world.sites.length < CHOSEN_STATEMENTS) addStatement(scope);
  world.sites.push({ scope: scope.with(), index: scope.statements.length });
  observe(scope);

  const indent = scope.tries('spellings', 20) ? dice.pick(['\t', '  ']) : '    ';
  const program = { statements: scope.statements, features, gradual: !scope.has('generics'), indent };
  return { program, sites: world.sites };
}
