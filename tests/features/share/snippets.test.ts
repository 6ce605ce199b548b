import { expect, test } from 'vitest';
import { snippetsFor } from '../../../src/features/share/embedding';

test('snippets point beside the playground, and its address stays inside their quotes', () => {
  const { Frame, Element } = snippetsFor(new URL(`https://example.org/r&amp;d's/index.html#1Az`), true);
  const site = 'https://example.org/r&#38;amp;d&#39;s/';
  expect(Frame).toContain(`src="${site}embed.html?code#1Az"`);
  expect(Element).toContain(`src="${site}bowditch-scope.js"`);
  expect(Element).toContain(`link="${site}index.html#1Az"`);
});
