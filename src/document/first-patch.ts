import text from '../../examples/bloom.xy?raw';

/** What a first visit shows. It uses only the core of the language, so nothing more need load before the first picture. */
export const FIRST_PATCH = text.trimEnd();
