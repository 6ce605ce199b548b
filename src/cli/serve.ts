import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { check } from './check';
import { EXIT, Failure } from './failure';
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

function report({ path, source, state: { fault } }: FollowedFile): void {
  if (fault === undefined) void check(source, {});
  else console.error(printable(`${path}: ${fault}`));
}

/** Resolves once it is listening, and serves until the process is ended. */
export async function serve(path: string | undefined, { port = PORT }: { port?: number }): Promise<void> {
  if (path === '-') throw new Failure(EXIT.wrongCall, 'Standard input cannot be followed. Give a file.');
  const file = path === undefined ? undefined : await FollowedFile.open(path);
  const site = await loadSite(fileURLToPath(new URL(SITE, import.meta.url)));
  const server = createServer((request, response) => answer(request, response, site, file));
  console.log(`Bowditch is at http://${LOOPBACK}:${await listen(server, port)}/`);
  console.log(printable(`${file ? `Following ${file.path}. ` : ''}Ctrl+C stops it.`));
  if (!file) return;
  report(file);
  // The page hears first: compiling here as well must not hold it up.
  file.listeners.add(() => setImmediate(report, file));
  void file.follow();
}
