// Runs a function of one of the site's pages in a headless Chrome, and lets the page call back.
import { once } from 'node:events';
import { findChrome, isProgram } from './chrome';
import { withCleanup } from './cleanup';
import { Browser, BrowserError } from './devtools';
import { EXIT, Failure } from './report';
import type { Site } from './serve-site';

/** Nothing is served there: each request is answered from the site's files. Encoders need an origin that is https. */
const ORIGIN = 'https://bowditch.invalid';
const ADVICE =
  'Install Chrome or Chromium, or set BOWDITCH_CHROME to its path. WAV, SVG and ILDA need no browser.';
/** The page's function that sends a string to the command. */
const BINDING = 'sendToCommand';

/** Characters of JSON that are sent at a time. Chrome stops reading at a message of 100 MB, and a patch's files may be more. */
const PIECE = 2 ** 20;

type Functions = Record<string, (...given: never[]) => unknown>;

interface Codec {
  encode: (value: unknown) => string;
  decode: (json: string) => unknown;
}

/** JSON that keeps typed arrays, `undefined` and numbers that are not finite. It runs in the page too, so it uses nothing outside itself. */
function createCodec(
  toBase64: (bytes: Uint8Array) => string,
  fromBase64: (text: string) => Uint8Array,
): Codec {
  const mapValues = (value: object, convert: (each: unknown) => unknown): object =>
    Array.isArray(value)
      ? value.map(convert)
      : Object.fromEntries(Object.entries(value).map(([key, each]) => [key, convert(each)]));
  const pack = (value: unknown): unknown => {
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', text: String(value) };
    if (ArrayBuffer.isView(value)) {
      const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      return { $: (value as Uint8Array)[Symbol.toStringTag], text: toBase64(bytes) };
    }
    return typeof value === 'object' && value !== null ? mapValues(value, pack) : value;
  };
  const unpack = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!('$' in value)) return mapValues(value, unpack);
    const { $: type, text } = value as { $: 'undefined' | 'number' | 'Uint8Array'; text: string };
    if (type === 'undefined') return undefined;
    return type === 'number' ? Number(text) : new globalThis[type](fromBase64(text).buffer);
  };
  return { encode: (value) => JSON.stringify(pack(value)), decode: (json) => unpack(JSON.parse(json)) };
}

const codec = createCodec(
  ({ buffer, byteOffset, length }) => Buffer.from(buffer, byteOffset, length).toString('base64'),
  // A small Buffer is part of a larger one, so it is copied.
  (text) => new Uint8Array(Buffer.from(text, 'base64')),
);

/** The page's end of the connection. */
interface Bridge {
  /** Takes a piece of JSON, which goes before what the next `call` or `answer` is given. */
  hold: (piece: string) => void;
  call: (json: string) => Promise<string>;
  answer: (json: string) => void;
}

/** Runs in the page, so it uses nothing outside itself. It puts a function there for each of the names. */
function createBridge(makeCodec: typeof createCodec, binding: string, names: string[]): Bridge {
  const page = globalThis as unknown as Record<string, (...given: unknown[]) => unknown>;
  const { encode, decode } = makeCodec(
    (bytes) => {
      let letters = '';
      for (let at = 0; at < bytes.length; at += 8192)
        letters += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192)) as string;
      return btoa(letters);
    },
    (text) => {
      const letters = atob(text);
      const bytes = new Uint8Array(letters.length);
      for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
      return bytes;
    },
  );
  const waiting = new Map<number, (result: unknown, error?: string) => void>();
  let lastId = 0;
  for (const name of names) {
    page[name] = (...given) =>
      new Promise((resolve, reject) => {
        waiting.set(++lastId, (result, error) =>
          error === undefined ? resolve(result) : reject(new Error(error)),
        );
        page[binding]!(encode([lastId, name, given]));
      });
  }
  const held: string[] = [];
  const whole = (last: string): unknown => decode(held.splice(0).join('') + last);
  return {
    hold: (piece) => void held.push(piece),
    async call(json) {
      const [name, argument] = whole(json) as [string, unknown];
      return encode(await page[name]!(argument));
    },
    answer(json) {
      const [id, result, error] = whole(json) as [number, unknown, string?];
      waiting.get(id)!(result, error);
      waiting.delete(id);
    },
  };
}

function chromePath(): string {
  const path = findChrome();
  if (path === undefined)
    throw new Failure(
      EXIT.badInput,
      `Pictures and video are drawn in a browser, and none was found. ${ADVICE}`,
    );
  if (!isProgram(path))
    throw new Failure(EXIT.badInput, `BOWDITCH_CHROME is ${path}, which is not a program. ${ADVICE}`);
  return path;
}

const notStarted = (path: string, reason: string): Failure =>
  new Failure(EXIT.badInput, `${path} could not be started: ${reason}\n${ADVICE}`);

function launch(path: string): Browser {
  try {
    return new Browser(path);
  } catch (error) {
    throw notStarted(path, (error as Error).message);
  }
}

/** For a command whose failure shows elsewhere: the page has gone, or no longer wants the answer. */
const ignore = (): void => undefined;

/** Every request of the browser, a worker's too, gets one of the site's files or fails. */
async function serveOnly(browser: Browser, site: Site): Promise<void> {
  browser.on(
    'Fetch.requestPaused',
    ({ requestId, request }: { requestId: string; request: { url: string } }) => {
      const { origin, pathname } = new URL(request.url);
      const asset = origin === ORIGIN ? site.get(pathname) : undefined;
      const answering = asset
        ? browser.send('Fetch.fulfillRequest', {
            requestId,
            responseCode: 200,
            responseHeaders: [{ name: 'content-type', value: asset.type }],
            body: asset.body.toString('base64'),
          })
        : browser.send('Fetch.failRequest', { requestId, errorReason: 'Failed' });
      answering.catch(ignore);
    },
  );
  await browser.send('Fetch.enable');
}

/** Resolves with the page's session once it has loaded. */
async function openPage(browser: Browser, name: string): Promise<string> {
  const context = await browser.send<{ browserContextId: string }>('Target.createBrowserContext');
  await browser.send('Browser.setDownloadBehavior', { ...context, behavior: 'deny' });
  const target = await browser.send<{ targetId: string }>('Target.createTarget', {
    ...context,
    url: 'about:blank',
  });
  const { sessionId } = await browser.send<{ sessionId: string }>('Target.attachToTarget', {
    ...target,
    flatten: true,
  });
  for (const domain of ['Inspector', 'Page', 'Runtime'])
    await browser.send(`${domain}.enable`, {}, sessionId);
  await browser.send('Page.setLifecycleEventsEnabled', { enabled: true }, sessionId);
  // The blank page's own load may be reported late, so each is known by its loader.
  const loaded = new Set<string>();
  browser.on(
    'Page.lifecycleEvent',
    (event: { name: string; loaderId: string }) => event.name === 'load' && loaded.add(event.loaderId),
  );
  const { loaderId, errorText } = await browser.send<{ loaderId: string; errorText?: string }>(
    'Page.navigate',
    { url: `${ORIGIN}/${name}` },
    sessionId,
  );
  if (errorText) throw new BrowserError(errorText);
  while (!loaded.has(loaderId)) await once(browser, 'Page.lifecycleEvent');
  return sessionId;
}

async function callIn(
  browser: Browser,
  sessionId: string,
  { entry, argument, functions }: PageCall,
): Promise<unknown> {
  const run = async (method: string, params: object): Promise<{ objectId?: string; value?: string }> => {
    const { result, exceptionDetails } = await browser.send<{
      result: { objectId?: string; value?: string; description?: string };
      exceptionDetails?: object;
    }>(method, params, sessionId);
    if (exceptionDetails) throw new BrowserError(result.description);
    return result;
  };
  await run('Runtime.addBinding', { name: BINDING });
  const { objectId } = await run('Runtime.evaluate', {
    expression: `(${String(createBridge)})(${String(createCodec)}, '${BINDING}', ${JSON.stringify(Object.keys(functions))})`,
  });
  const invoke = (method: keyof Bridge, json: string): ReturnType<typeof run> =>
    run('Runtime.callFunctionOn', {
      objectId,
      functionDeclaration: `function (json) { return this.${method}(json); }`,
      arguments: [{ value: json }],
      awaitPromise: true,
    });
  const tell = (method: 'call' | 'answer', message: unknown[]): ReturnType<typeof run> => {
    let json = codec.encode(message);
    for (; json.length > PIECE; json = json.slice(PIECE)) invoke('hold', json.slice(0, PIECE)).catch(ignore);
    return invoke(method, json);
  };
  browser.on('Runtime.bindingCalled', ({ payload }: { payload: string }) => {
    const [id, name, given] = codec.decode(payload) as [number, string, never[]];
    new Promise((resolve) => resolve(functions[name]!(...given)))
      .then(
        (result) => tell('answer', [id, result]),
        (error: unknown) => tell('answer', [id, undefined, String(error)]),
      )
      .catch(ignore);
  });
  return codec.decode((await tell('call', [entry, argument])).value!);
}

export interface PageCall {
  /** The page's file. */
  readonly page: string;
  /** The name of a function that the page has put on its global object. */
  readonly entry: string;
  readonly argument: unknown;
  /** These are put on the page's global object, where each returns a promise. */
  readonly functions: Functions;
}

/** The page can reach the site's own files and nothing else. Rejects with BrowserError if it or the browser stops first. */
export async function callPage(call: PageCall, site: Site): Promise<unknown> {
  const path = chromePath();
  const browser = launch(path);
  return withCleanup(
    () => browser.close(),
    async () => {
      const reason = await browser.failureToStart();
      if (reason !== undefined) throw notStarted(path, reason);
      const stopped = [
        browser.ended,
        once(browser, 'Inspector.targetCrashed'),
        once(browser, 'Target.detachedFromTarget'),
      ];
      return Promise.race([
        Promise.race(stopped).then(() => Promise.reject(new BrowserError('The page has stopped.'))),
        serveOnly(browser, site).then(async () => callIn(browser, await openPage(browser, call.page), call)),
      ]);
    },
  );
}
