import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { check } from './check';
import { EXIT, Failure, reportFailure } from './failure';
import { protectOriginals } from './originals';
import { print } from './output';
import { printable } from './report';
import { FollowedFile } from './serve-file';
import { answer } from './serve-requests';
import { loadSite } from './serve-site';

/** A browser keeps a library for each port, so the port is not left to chance. */
const PORT = 4400;
const LOOPBACK = '127.0.0.1';
/** From dist/lib, where this runs. */
const SITE = '../site/';

function listen(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause =
        code === 'EADDRINUSE'
          ? 'is in use, perhaps by another bowditch serve'
          : `cannot be used: ${code === 'EACCES' ? 'permission denied' : message}`;
      const advice = 'Choose another with --port, or any that is free with --port 0.';
      reject(new Failure(EXIT.wrongCall, `Port ${port} ${cause}. ${advice}`));
    });
    server.listen(port, LOOPBACK, () => resolve((server.address() as AddressInfo).port));
  });
}

function stop(error: unknown): never {
  reportFailure(error);
  process.exit();
}

function report({ path, source, state: { fault } }: FollowedFile): void {
  if (fault === undefined) check(source, {}).catch(stop);
  else console.error(printable(`${path}: ${fault}`));
}

/** Resolves once it is listening, and serves until the process is ended. */
export async function serve(path: string | undefined, { port = PORT }: { port?: number }): Promise<void> {
  if (path === '-') throw new Failure(EXIT.wrongCall, 'Standard input cannot be followed. Give a file.');
  const file = path === undefined ? undefined : await FollowedFile.open(path);
  if (file) await protectOriginals('-', file.path, file.source);
  const site = await loadSite(fileURLToPath(new URL(SITE, import.meta.url)));
  const server = createServer((request, response) => answer(request, response, site, file));
  const address = `http://${LOOPBACK}:${await listen(server, port)}/`;
  const following = file ? `Following ${file.path}. ` : '';
  await print(printable(`Bowditch is at ${address}\n${following}Ctrl+C stops it.\n`)).catch(stop);
  if (!file) return;
  report(file);
  // The page hears first: compiling here as well must not hold it up.
  file.listeners.add(() => setImmediate(report, file));
  void file.follow();
}
