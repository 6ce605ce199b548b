import { execFileSync } from 'node:child_process';
import type { CDPSession, Page } from '@playwright/test';

interface HeapUsage {
  readonly usedSize: number;
  readonly backingStorageSize?: number;
}

const megabytes = (bytes: number): number => Number((bytes / 2 ** 20).toFixed(2));
const sizeOf = ({ usedSize, backingStorageSize = 0 }: HeapUsage): number =>
  megabytes(usedSize + backingStorageSize);

/**
 * Megabytes in use after a collection: each thread's heap with its array buffers, and the resident size of
 * the renderer processes, which alone counts compiled WebAssembly.
 */
export async function measureMemory(page: Page): Promise<Record<string, number>> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const sizes: Record<string, number> = { page: sizeOf(await session.send('Runtime.getHeapUsage')) };

  const threads = new Map<string, string>();
  session.on('Target.attachedToTarget', ({ sessionId, targetInfo: { type, url } }) =>
    threads.set(sessionId, /([\w.]+)-[\w-]+\.js$/.exec(url)?.[1] ?? type),
  );
  await session.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: false,
  });
  for (const [sessionId, name] of threads) {
    await ask(session, sessionId, 'HeapProfiler.collectGarbage');
    sizes[name] = sizeOf((await ask(session, sessionId, 'Runtime.getHeapUsage')) as HeapUsage);
  }
  await session.detach();

  if (process.platform === 'win32') return sizes;
  const browser = await page.context().browser()!.newBrowserCDPSession();
  const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
  await browser.detach();
  const renderers = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const kilobytes = execFileSync('ps', ['-o', 'rss=', '-p', renderers.join()], { encoding: 'utf8' });
  sizes.resident = megabytes(1024 * kilobytes.split('\n').reduce((sum, line) => sum + Number(line), 0));
  return sizes;
}

/** Playwright has no session for a worker or a worklet, so the page's own passes the message on. */
function ask(session: CDPSession, sessionId: string, method: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    session.on('Target.receivedMessageFromTarget', function listen({ message }) {
      const { id, result, error } = JSON.parse(message);
      if (id !== 1) return;
      session.off('Target.receivedMessageFromTarget', listen);
      if (error) reject(new Error(`${method}: ${error.message}`));
      else resolve(result);
    });
    session
      .send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: 1, method }) })
      .catch(reject);
  });
}
