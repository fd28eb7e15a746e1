import { DAMAGED } from './damaged.js';
import { NDC } from './ndc.js';
import { PROGRAMS } from './programs.js';
import { SMALL } from './small.js';
import type { Source } from './source.js';

export const SOURCES: readonly Source[] = [...PROGRAMS, DAMAGED, ...SMALL, ...NDC];
