// Which oracle is put to which implementation.

import { requireReference } from '../config/languages.js';
import { REFERENCE } from '../implementations/reference/reference.js';
import type { ImplementationInfo } from '../model/implementation.js';
import { UsageError } from '../model/usage-error.js';
import { findPython } from './oracles/cpython.js';
import { ALL_FEATURES, type Feature } from './generate/features.js';
import { ORACLE_NAMES, type OracleName } from './oracles/oracle.js';
import { SOURCES } from './sources/sources.js';

export interface Probe {
  oracle: OracleName;
  /** Its place among the other implementations. Without one, the probe is of the reference. */
  other?: number;
  /** For people: the oracle, and the implementation unless that is the reference. */
  title: string;
  /** Whose programs it is put to, as places in `SOURCES`. */
  sources: number[];
}

/** All that a run depends on. It is plain data, so that it can go to a worker. */
export interface Plan {
  seed: number;
  features: readonly Feature[];
  probes: Probe[];
  /** The path of the Python to use. */
  python?: string;
  /** In seconds, for one program. */
  timeout: number;
  emits: boolean;
}

export interface Skipped {
  title: string;
  why: string;
}

/** What `impl` asks of another implementation. Any other oracle is put to it only if that is named. */
const OF_OTHERS: OracleName[] = ['impl', 'well-typed', 'planted-fault'];
const OF_OTHER_LANGUAGES: OracleName[] = [...OF_OTHERS, 'soundness', 'erasure', 'damage'];
const CHECKING: OracleName[] = ['well-typed', 'planted-fault', 'soundness', 'precision'];

/** Most oracles are put to the run's one large program. */
export function takesLargePrograms({ languages }: ImplementationInfo): boolean {
  return languages.includes(SOURCES[0]!.language!);
}

function noOracle(skipped: Skipped[]): UsageError {
  return new UsageError(`no oracle can run: ${[...new Set(skipped.map(({ why }) => why))].join('; ')}`);
}

/** The sources that have programs for it, or why it cannot be put to this implementation. */
export function sourcesFor(
  oracle: OracleName,
  { name, languages, capabilities }: ImplementationInfo,
  features: readonly Feature[],
): number[] | string {
  const own = SOURCES.filter(
    (it) => it.oracles.includes(oracle) && (!it.language || languages.includes(it.language)),
  );
  if (own.length === 0) return `${name} does not run Dana`;
  if (CHECKING.includes(oracle) && !capabilities.check) return `${name} has no type checker`;
  const sound = own.filter((it) => oracle !== 'soundness' || capabilities.strict || it.isAlwaysSound);
  if (sound.length === 0) return `${name} has no strict mode`;
  const usable = sound.filter(({ small }) => !small || features.length === ALL_FEATURES.length);
  return usable.length > 0
    ? usable.map((it) => SOURCES.indexOf(it))
    : 'its programs cannot keep to --features';
}

export function chooseProbes(
  named: readonly OracleName[] | undefined,
  others: readonly ImplementationInfo[],
  features: readonly Feature[],
): Pick<Plan, 'probes' | 'python'> & { skipped: Skipped[]; pythonVersion?: string } {
  const chosen = ORACLE_NAMES.filter((oracle) => !named || named.includes(oracle));
  if (named?.includes('impl') && others.length === 0)
    throw new UsageError("the oracle 'impl' needs --impl NAME");
  const stranger = others.find(({ languages }) => !languages.some((it) => REFERENCE.languages.includes(it)));
  if (stranger) requireReference({ title: stranger.languages[0]! }, 'fuzz');
  // The reference's own oracles are nearly all about Dana, and would take the time of another language.
  const isForeign = others.length > 0 && others.every((info) => !takesLargePrograms(info));
  const ofReference = isForeign && !named ? [] : chosen;
  const python = ofReference.includes('cpython') ? findPython() : undefined;
  const probes: Probe[] = [];
  const skipped: Skipped[] = [];

  const add = (oracle: OracleName, info: ImplementationInfo, other?: number) => {
    const title = other === undefined ? oracle : `${oracle} (${info.name})`;
    const sources =
      oracle === 'cpython' && python && 'missing' in python
        ? python.missing
        : sourcesFor(oracle, info, features);
    if (typeof sources === 'string') skipped.push({ title, why: sources });
    else probes.push({ oracle, other, title, sources });
  };
  for (const oracle of ofReference) if (oracle !== 'impl') add(oracle, REFERENCE);
  others.forEach((info, other) => {
    const usual = takesLargePrograms(info) ? OF_OTHERS : OF_OTHER_LANGUAGES;
    const isAsked = (oracle: OracleName) =>
      named?.includes(oracle) || (chosen.includes('impl') && usual.includes(oracle));
    const before = skipped.length;
    for (const oracle of ORACLE_NAMES.filter(isAsked)) add(oracle, info, other);
    // The reference's oracles would still hold, and the run would pass with this one untested.
    if (!probes.some((probe) => probe.other === other)) throw noOracle(skipped.slice(before));
  });
  if (probes.length === 0) throw noOracle(skipped);
  const found = python && 'path' in python ? python : undefined;
  return { probes, skipped, python: found?.path, pythonVersion: found?.version };
}
