export type { ScopeOptions } from './options';
export type { Energy, Samples } from './samples';
export { Scope } from './scope';
