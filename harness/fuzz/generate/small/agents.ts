// Calls on agents, resources and workflows in any order, beside a model of what they keep.

import type { Dice } from '../dice.js';
import type { Sample } from '../sample.js';
import { laidOut } from './grammar.js';

/** An expression, and what it prints as once the model has made the same step. */
type Step = [expression: string, printed: () => string | number];
type Model = (dice: Dice) => [definition: string, steps: () => Step[]];

const python = (truth: boolean) => (truth ? 'True' : 'False');

const resource: Model = () => {
  let state = 'INITIALIZED';
  const changes = { start: 'RUNNING', stop: 'TERMINATED', cleanup: 'TERMINATED', initialize: state };
  const steps = (): Step[] => [
    ['o.state', () => state],
    ['o.is_running()', () => python(state === 'RUNNING')],
    ['o', () => `Box(state='${state}', kind='k')`],
    [
      '[o.get_metadata()[key] for key in ["name", "kind", "type", "state"]]',
      () => `['', 'k', 'Box', '${state}']`,
    ],
    ['[o.query({})[key] for key in ["success", "state"]]', () => `[True, '${state}']`],
    ...Object.entries(changes).map(([name, next]): Step => [`o.${name}()`, () => ((state = next), 'True')]),
  ];
  return ['resource Box: kind: str = "k" ;; o = Box()', steps];
};

const workflow: Model = (dice) => {
  const history: string[] = [];
  const steps = (next = dice.pick(['a', 'b'])): Step[] => [
    ['o.get_execution_state()', () => history.at(-1) ?? 'created'],
    ['o.get_execution_history()', () => `[${history.map((it) => `'${it}'`).join(', ')}]`],
    [`[o.set_execution_state("${next}"), 1][1]`, () => (history.push(next), 1)],
    [
      'o.name, o.fsm.transitions["START:next"], FSM().states',
      () => "A Workflow PROCESSING ['START', 'COMPLETE']",
    ],
  ];
  return ['workflow Box: x: int = 1 ;; o = Box()', steps];
};

const agent: Model = (dice) => {
  const memory = new Map<string, number>();
  let turns = 0;
  const steps = (who = dice.pick(['o', 'Other']), value = dice.between(1, 3)): Step[] => [
    [`${who}.recall("a")`, () => memory.get(who) ?? 'None'],
    [`${who}.remember("a", ${value})`, () => (memory.set(who, value), 'True')],
    ['type(o.chat("a"))', () => (turns++, 'str')],
    ['type(o.plan("a"))', () => 'str'],
    ['o.get_conversation_stats()["total_turns"]', () => turns],
    ['type(o.chat("a")), o.clear_conversation_memory()', () => ((turns = 0), 'str True')],
    ['type(o), o.x, o().x, Other.x, o.state', () => 'o 2 2 1 CREATED'],
    ['isinstance(o, Box), isinstance(Other, "o"), isinstance(1, Box)', () => 'True False False'],
  ];
  return ['agent_blueprint Box: x: int = 1 ;; agent o(Box):{ x = 2 }; agent Other(Box)', steps];
};

const retries: Model = (dice) => {
  const [allowed, needed] = [dice.between(1, 3), dice.between(1, 3)];
  const failing = `calls = [] ;; @poet(retries=${allowed}) ;; def f():{ calls.append(1) ;; assert len(calls) >= ${needed} ;; return [1] };`;
  const tried = 'try:{ r = [f().unwrap(), len(calls)] }; except AssertionError:{ r = len(calls) };';
  return [`${failing} ${tried}`, () => [['r', () => (needed <= allowed ? `[[1], ${needed}]` : allowed)]]];
};

const branches: Model = (dice) => {
  const steps = (tests = dice.several(1, 3, () => dice.percent(40))): Step[] => {
    const called = (text: string | number) => (dice.percent(40) ? `lambda :: ${text}` : text);
    const pairs = tests.map((test, i) => `(${called(python(test))}, ${called(i)})`);
    return [[`case(${pairs.join(', ')}, ${called(-1)})`, () => tests.indexOf(true)]];
  };
  return ['', steps];
};

export function agentCalls(dice: Dice): Sample {
  const [definition, steps] = dice.inTurn([resource, workflow, agent, retries, branches])(dice);
  const step = () => dice.pick(steps());
  const taken = [step(), ...dice.repeated(85, 10, step)];
  return {
    language: 'dana',
    text: laidOut([definition, ...taken.map(([expression]) => `print(${expression})`)].join(' ;; ')),
    expected: { output: taken.map(([, printed]) => `${printed()}\n`).join('') },
  };
}
