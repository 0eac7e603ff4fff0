import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { errorCode, StartupError } from './startup-error';

export const loopback = '127.0.0.1';

/** An installation's first port, and so the one on which its console looks for a desk's workstation. */
export const defaultPort = 7400;

export async function requireFreePorts(ports: number[], host = loopback): Promise<void> {
  for (const port of ports) {
    const server = createServer((socket) => socket.destroy());
    try {
      await once(server.listen(port, host), 'listening');
    } catch (error) {
      if (errorCode(error) === 'EADDRNOTAVAIL')
        throw new StartupError(`${host} is not an address of this machine: choose one that is.`);
      throw new StartupError(
        errorCode(error) === 'EADDRINUSE'
          ? `Port ${port} is in use: stop the program that has it, or choose other ports with --port.`
          : `Port ${port} cannot be opened: choose ports from 1024 to 65535 with --port.`,
      );
    }
    await once(server.close(), 'close');
  }
}

/** Rejects unless something listens on the port. */
export async function knock(port: number): Promise<void> {
  const socket = connect(port, loopback);
  await once(socket, 'connect');
  socket.destroy();
}
