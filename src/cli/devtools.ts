// A headless Chrome, and a client of its DevTools protocol. They talk over a pair of pipes, so no port is opened.
import { type ChildProcess, spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { mkdtempSync, readlinkSync, rmdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { CHROME_ARGUMENTS } from './chrome';

const ARGUMENTS = [
  ...CHROME_ARGUMENTS,
  '--headless',
  '--remote-debugging-pipe',
  '--no-startup-window',
  '--enable-gpu',
  '--mute-audio',
  '--force-color-profile=srgb',
  // Docker gives /dev/shm only 64 MB.
  '--disable-dev-shm-usage',
  // A page that nobody looks at must still run at full speed.
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
  '--disable-hang-monitor',
  // Nothing is asked of the network, of the user or of their keychain.
  '--host-resolver-rules=MAP * ~NOTFOUND',
  '--no-proxy-server',
  '--disable-features=MediaRouter,OptimizationHints,NetworkTimeServiceQuerying',
  '--disable-field-trial-config',
  '--disable-breakpad',
  '--disable-extensions',
  '--disable-component-extensions-with-background-pages',
  '--disable-default-apps',
  '--no-default-browser-check',
  '--no-service-autorun',
  '--password-store=basic',
  '--use-mock-keychain',
  // On Windows it may otherwise start itself again, and lose the pipes.
  '--do-not-de-elevate',
  '--edge-skip-compat-layer-relaunch',
];

/** Milliseconds that the browser has to give its first answer, and to close before it is killed. */
const [STARTING, CLOSING] = [180_000, 10_000];
/** Characters of its standard error that are kept. */
const MAX_LOG = 16_384;

interface Message {
  readonly id?: number;
  readonly method?: string;
  readonly params?: unknown;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
}

/** The browser has gone, or has refused a command. */
export class BrowserError extends Error {}

/** It emits the protocol's events by their names. */
export class Browser extends EventEmitter {
  private readonly profile = mkdtempSync(join(tmpdir(), 'bowditch-chrome-'));
  private readonly child: ChildProcess;
  private readonly commands: Writable;
  private readonly replies = new Map<number, (reply: Message) => void>();
  private lastId = 0;
  private log = '';
  /** Resolves once the process has ended, or could not begin, with a few words on how. */
  readonly ended: Promise<string>;
  private hasEnded = false;

  constructor(program: string) {
    super();
    // Chrome refuses to run its sandbox as root.
    const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
    try {
      this.child = spawn(program, [...ARGUMENTS, ...sandbox, `--user-data-dir=${this.profile}`], {
        stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
        // In a process group of its own, it does not get the terminal's Ctrl+C, and its children can be killed with it.
        detached: process.platform !== 'win32',
      });
    } catch (error) {
      this.removeProfile();
      throw error;
    }
    process.on('exit', this.discard);
    this.child.stderr!.on(
      'data',
      (text: Buffer) => (this.log = (this.log + text.toString()).slice(0, MAX_LOG)),
    );
    // A broken pipe is followed by the end of the process, which is what is reported.
    this.commands = (this.child.stdio[3] as Writable).on('error', () => undefined);
    this.readMessages((this.child.stdio[4] as Readable).on('error', () => undefined));
    // With its pipe closed it can never answer, though it may go on running.
    this.child.stdio[4]!.on(
      'close',
      () => void sleep(CLOSING, undefined, { ref: false }).then(() => this.hasEnded || this.kill()),
    );
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', ({ message }) => resolve(message));
      this.child.on('exit', (status, signal) => resolve(`It ended with ${signal ?? `status ${status!}`}.`));
    }).finally(() => {
      this.hasEnded = true;
      for (const reply of this.replies.values()) reply({ error: { message: 'The browser has ended.' } });
    });
  }

  /** Resolves with nothing once the browser answers, or else with the reason why it does not. */
  async failureToStart(): Promise<string | undefined> {
    const answer = this.send('Browser.getVersion').then(
      () => undefined,
      async () => {
        // Its last words may arrive after the news of its end.
        await Promise.race([new Promise((resolve) => this.child.once('close', resolve)), sleep(500)]);
        if (/No usable sandbox|crbug\.com\/(357670|638180)|Failed to move to new namespace/.test(this.log))
          return 'Its sandbox does not work on this system.';
        return (/.*FATAL.*/.exec(this.log) ?? /\S.*/.exec(this.log))?.[0] ?? this.ended;
      },
    );
    return Promise.race([
      answer,
      sleep(STARTING, `It did not answer in ${STARTING / 1000} seconds.`, { ref: false }),
    ]);
  }

  /** With a `sessionId`, the command is for that page. Rejects with BrowserError. */
  send<Result>(method: string, params: object = {}, sessionId?: string): Promise<Result> {
    if (this.hasEnded) return Promise.reject(new BrowserError(`${method}: The browser has ended.`));
    const id = ++this.lastId;
    this.commands.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    return new Promise((resolve, reject) => {
      this.replies.set(id, ({ result, error }) => {
        this.replies.delete(id);
        if (error) reject(new BrowserError(`${method}: ${error.message}`));
        else resolve(result as Result);
      });
    });
  }

  /** It is asked first, so that it can remove its temporary files, and is killed if it does not end. */
  async close(): Promise<void> {
    this.send('Browser.close').catch(() => undefined);
    await Promise.race([this.ended, sleep(CLOSING, undefined, { ref: false })]);
    this.kill();
    await this.ended;
    for (const pipe of this.child.stdio) pipe?.destroy();
    process.off('exit', this.discard);
    this.removeProfile();
  }

  /** Each message is JSON, and ends in a zero byte. */
  private readMessages(pipe: Readable): void {
    let pieces: Buffer[] = [];
    pipe.on('data', (bytes: Buffer) => {
      let start = 0;
      for (let end; (end = bytes.indexOf(0, start)) >= 0; start = end + 1) {
        const message = JSON.parse(
          Buffer.concat([...pieces, bytes.subarray(start, end)]).toString(),
        ) as Message;
        pieces = [];
        if (message.id !== undefined) this.replies.get(message.id)?.(message);
        else if (message.method) this.emit(message.method, message.params);
      }
      pieces.push(bytes.subarray(start));
    });
  }

  /** For when the command itself crashes, and cannot wait. */
  private readonly discard = (): void => {
    this.kill();
    this.removeProfile();
  };

  private kill(): void {
    const { pid } = this.child;
    try {
      if (pid !== undefined && process.platform !== 'win32') process.kill(-pid, 'SIGKILL');
      else this.child.kill('SIGKILL');
    } catch {
      // All of its processes have ended already.
    }
  }

  private removeProfile(): void {
    try {
      // A browser that has crashed leaves a folder outside its profile, to which this link leads.
      const folder = dirname(readlinkSync(join(this.profile, 'SingletonSocket')));
      for (const name of ['SingletonSocket', 'SingletonCookie']) rmSync(join(folder, name), { force: true });
      rmdirSync(folder);
    } catch {
      // It closed properly, or never made one.
    }
    try {
      rmSync(this.profile, { recursive: true, force: true, maxRetries: 5 });
    } catch {
      // Windows may still hold a file open. A folder left among the temporary files is no reason to fail an export.
    }
  }
}
