import { expect, test } from 'vitest';
import { storageExpires } from '../../../../src/features/library/backup/controls';

const WEBKIT = 'AppleWebKit/605.1.15 (KHTML, like Gecko)';
const BLINK = 'AppleWebKit/537.36 (KHTML, like Gecko)';
const IPHONE = `(iPhone; CPU iPhone OS 18_5 like Mac OS X) ${WEBKIT}`;
const MAC = '(Macintosh; Intel Mac OS X 10_15_7)';

test.each([
  ['Safari on a Mac or an iPad', true, `${MAC} ${WEBKIT} Version/18.5 Safari/605.1.15`],
  ['Chrome on an iPhone', true, `${IPHONE} CriOS/137.0.7151.79 Mobile/15E148 Safari/604.1`],
  ['Firefox on an iPhone', true, `${IPHONE} FxiOS/139.0 Mobile/15E148 Safari/605.1.15`],
  ['Chrome on a Mac', false, `${MAC} ${BLINK} Chrome/137.0.0.0 Safari/537.36`],
  ['Chrome on Android', false, `(Linux; Android 10; K) ${BLINK} Chrome/137.0.0.0 Mobile Safari/537.36`],
  ['Firefox on a Mac', false, '(Macintosh; Intel Mac OS X 10.15; rv:139.0) Gecko/20100101 Firefox/139.0'],
])('in a tab of %s, that storage expires is %s; once installed, it never does', (_, expires, agent) => {
  expect(storageExpires(`Mozilla/5.0 ${agent}`, false)).toBe(expires);
  expect(storageExpires(`Mozilla/5.0 ${agent}`, true)).toBe(false);
});
