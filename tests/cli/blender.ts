// A served playground that listens for Blender, and a stand-in for Blender.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { type Server, startServer } from './server';

export interface BlenderServer extends Server {
  readonly blenderPort: number;
}

export async function serveBlender(
  args: string[] = [],
  { port = 0, blenderPort = 0 } = {},
): Promise<BlenderServer> {
  const server = await startServer([...args, '--blender', String(blenderPort)], { port });
  return { ...server, blenderPort: Number(/connect to port (\d+)/.exec(server.output())![1]) };
}

export async function standIn({ blenderPort }: BlenderServer): Promise<Socket> {
  const socket = connect(blenderPort, '127.0.0.1');
  await once(socket, 'connect');
  return socket.on('error', () => undefined).resume();
}
