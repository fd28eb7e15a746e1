// Opens an implementation that runs in processes of its own.

import { didYouMean } from '../../../impl/common/suggest.js';
import type { Config } from '../../config/config.js';
import type { ExternalConfig } from '../../config/implementation-schema.js';
import { languageNamed } from '../../config/languages.js';
import type { Implementation } from '../../model/implementation.js';
import { UsageError } from '../../model/usage-error.js';
import { CommandImplementation } from './command.js';
import type { Setup } from './launch.js';
import { PRESETS } from './presets.js';
import { probed } from './probe.js';
import { openServer } from './server.js';

/** An entry of the config, else a preset. Throws a UsageError if it is unknown or cannot be started. */
export async function openExternal(
  name: string,
  config: Config,
  { probes = false } = {},
): Promise<Implementation> {
  const { root, limits, importPaths } = config;
  const setup = withPreset({ name, config: entryOf(name, config), root, limits, importPaths });
  const { server, command = [], probe = true } = setup.config;
  const implementation = server ? await openServer(setup, server) : new CommandImplementation(setup, command);
  return probes && probe
    ? probed(
        implementation,
        languageNamed(implementation.info.languages[0]!, config.languages),
        config.timeout,
      )
    : implementation;
}

function entryOf(name: string, { implementations }: Config): ExternalConfig {
  if (Object.hasOwn(implementations, name)) return implementations[name]!;
  if (Object.hasOwn(PRESETS, name)) return { preset: name as keyof typeof PRESETS };
  const known = [...new Set(['reference', ...Object.keys(PRESETS), ...Object.keys(implementations)])];
  throw new UsageError(
    `unknown implementation '${name}'${didYouMean(name, known)}\n` +
      `Known are: ${known.join(', ')}. Add your own under 'implementations:' in dana-test.yaml.`,
  );
}

function withPreset(setup: Setup): Setup {
  if (!setup.config.preset) return setup;
  const preset = PRESETS[setup.config.preset];
  const advised = { ...setup, advice: preset.advice };
  const defaults = preset.config(advised);
  return {
    ...advised,
    config: { ...defaults, ...setup.config, env: { ...defaults.env, ...setup.config.env } },
  };
}
