import { ValueCache } from '../compiler/value-cache';
import { CodeCache } from '../wasm/code-cache';
import type { Caches } from '../wasm/translate';

/** For a `Build` that will compile edits. It is a module of its own so that the first picture need not load it. */
export const createCaches = (): Caches => ({ values: new ValueCache(), code: new CodeCache() });
