// The library's whole public surface. Whatever is exported here must keep working in every later release.

export type { Limits } from '../impl/common/limits.js';
