// The predefined structs and agents are written in Dana, so that the interpreter and the checker share them.
// A program that names one imports it from here, unseen.

/** No program can spell this module's name. */
export const PRELUDE_MODULE = '<dana>';

/** The name under which a program has the whole module. */
export const PRELUDE_ALIAS = '_dana';

export const PREDEFINED: ReadonlySet<string> = new Set(['FSM', 'BasicAgent', 'DanaAgent']);

export const PRELUDE_TEXT = `
struct FSM:
    states: list[str] = ["START", "COMPLETE"]
    initial_state: str = "START"
    current_state: str = "START"
    transitions: dict[str, str] = {"START:next": "COMPLETE"}

def workflow_fsm() -> FSM:
    steps = {"START:next": "PROCESSING", "PROCESSING:next": "COMPLETE"}
    return FSM(states=["START", "PROCESSING", "COMPLETE"], transitions=steps)

agent_blueprint Agent:
    state: str = "CREATED"
    name: str
    description: str

agent_blueprint Specialist:
    name: str
    description: str
    domain: str
    tasks: list[str]

agent BasicAgent(Specialist):
    name = "The Basic Agent"
    description = "A basic agent"
    domain = "general"
    tasks = ["Chat about things"]

agent DanaAgent(Specialist):
    name = "The Official Dana Agent"
    description = "An Official Dana Agent"
    domain = "Dana Programming Language"
    tasks = ["Advise on Dana"]
`;
