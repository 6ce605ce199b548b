// Takes frames from Blender on a port of its own, and passes the latest to each page.
import type { IncomingMessage } from 'node:http';
import { createServer, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { type WebSocket, WebSocketServer } from 'ws';
import { readGplaLine } from '../formats/gpla';
import { FormatError } from '../formats/text';
import type { BlenderState } from '../link/served-blender';
import { printable } from './report';

const MAX_MEBIBYTES = 10;
/** Each may be holding an unfinished message of the largest size. */
const MAX_SENDERS = 8;
/** Milliseconds between notes in the terminal. */
const NOTE_PERIOD = 10_000;
const NEWLINE = 0x0a;

/**
 * Any web page can have a browser connect to this port, and put a line of its own in what follows. These are the ways
 * that such a connection begins: HTTP, TLS, and WebRTC's STUN with or without a length before it.
 */
// oxlint-disable-next-line no-control-regex -- They are what is looked for.
const FROM_BROWSER = /^([A-Z]+ [/*]|\x16\x03|[^]{4}([^]{2})?\x21\x12\xa4\x42)/;
const OPENING_BYTES = 16;

/** Cuts a stream into lines, and keeps no more of one than the limit. */
class Lines {
  private pieces: Buffer[] = [];
  private size = 0;

  constructor(private readonly limit: number) {}

  /** The lines that a chunk ends. One that is too long comes as `undefined`, as soon as that is known. */
  *endedBy(chunk: Buffer): Generator<string | undefined> {
    for (let start = 0; start < chunk.length;) {
      const end = chunk.indexOf(NEWLINE, start);
      const piece = chunk.subarray(start, end < 0 ? undefined : end);
      const fitted = this.size <= this.limit;
      this.size += piece.length;
      const fits = this.size <= this.limit;
      if (fits) this.pieces.push(piece);
      else if (fitted) yield undefined;
      if (end < 0) return;
      if (fits) yield Buffer.concat(this.pieces).toString().trim();
      [this.pieces, this.size, start] = [[], 0, end + 1];
    }
  }
}

export class BlenderBridge {
  /** It is for the caller to make it listen. */
  readonly server = createServer((socket) => this.receive(socket));
  port = 0;
  private readonly senders = new Set<Socket>();
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: 16 });
  /** One for each page. */
  private readonly listeners = new Set<() => void>();
  private frame: Float64Array | undefined;
  private fault: string | undefined;
  private notedAt = -Infinity;
  private unnoted = 0;

  constructor() {
    this.server.maxConnections = MAX_SENDERS;
  }

  /** Takes over a request for a WebSocket, whose host and origin have been checked. */
  addPage(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.sockets.handleUpgrade(request, socket, head, (page) => this.answer(page));
  }

  private answer(page: WebSocket): void {
    let asked = false;
    let state: BlenderState | undefined;
    let frame: Float64Array | undefined;
    const tell = (): void => {
      // The second test is for a client that asks and does not read.
      if (!asked || page.bufferedAmount > 0) return;
      const latest = { port: this.port, connected: this.senders.size > 0, fault: this.fault };
      if (!isDeepStrictEqual(state, latest)) page.send(JSON.stringify((state = latest)), tell);
      if (this.frame === frame) return;
      page.send((frame = this.frame)!, tell);
      asked = false;
    };
    this.listeners.add(tell);
    page.on('message', () => {
      asked = true;
      tell();
    });
    page.on('error', () => page.terminate()).on('close', () => this.listeners.delete(tell));
  }

  private receive(socket: Socket): void {
    const lines = new Lines(MAX_MEBIBYTES * 2 ** 20);
    let opening = '';
    socket.on('data', (chunk) => {
      opening += chunk.toString('latin1', 0, OPENING_BYTES - opening.length);
      if (FROM_BROWSER.test(opening)) {
        this.note('A web browser has been turned away from the port for Blender.');
        return void socket.destroy();
      }
      for (const line of lines.endedBy(chunk)) {
        if (line === 'CLOSE') socket.destroy();
        else if (line !== '' && !socket.destroyed) this.take(line);
      }
      this.announce();
    });
    // A Blender that is killed resets its connection, and `close` follows.
    socket.on('error', () => undefined);
    socket.on('close', () => {
      this.senders.delete(socket);
      this.announce();
    });
    this.senders.add(socket);
    this.announce();
  }

  private take(line: string | undefined): void {
    try {
      if (line === undefined) throw new FormatError(`It is over ${MAX_MEBIBYTES} MiB, which is the limit.`);
      this.frame = readGplaLine(line).points;
      this.fault = undefined;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      this.fault = error.message;
      this.note(`A message from Blender was dropped. ${error.message}`);
    }
  }

  private note(text: string): void {
    if (performance.now() < this.notedAt + NOTE_PERIOD) {
      this.unnoted++;
      return;
    }
    console.error(printable(this.unnoted > 0 ? `${text} (${this.unnoted} more since the last note.)` : text));
    [this.notedAt, this.unnoted] = [performance.now(), 0];
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}
