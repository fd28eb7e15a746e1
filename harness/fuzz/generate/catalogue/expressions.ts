import { byWeight } from '../operation.js';
import { COLLECTIONS } from './collections.js';
import { NUMBERS } from './numbers.js';
import { STRINGS } from './strings.js';

export const EXPRESSIONS = byWeight([...NUMBERS, ...STRINGS, ...COLLECTIONS]);
