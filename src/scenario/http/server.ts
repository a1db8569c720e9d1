// The server of start-http-server. It listens on the loopback address only.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { messageOf } from '../../support/input-error.js';
import { HttpError, serveFile } from './serve-file.js';
import { decodePath, StatusRules } from './status-rules.js';

export interface FileServer {
  readonly port: number;
  /** Whether a request has found something in the folder. */
  readonly hasServed: () => boolean;
  readonly close: () => void;
}

export async function startServer(folder: string): Promise<FileServer> {
  const rules = new StatusRules();
  let hasServed = false;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, url = '/' } = request;
    const path = decodePath(url.replace(/\?.*/s, ''));
    const own = rules.administer(method, path, await text(request));
    if (own) return void response.writeHead(own.status, { 'Content-Type': 'application/json' }).end(own.body);
    if (method !== 'GET' && method !== 'HEAD')
      throw new HttpError(404, `The server has no ${method} ${path}.`);
    const forced = method === 'GET' ? rules.force(path) : undefined;
    if (forced) return void response.writeHead(forced, { 'Content-Length': 0 }).end();
    await serveFile(folder, path, request, response).finally(() => (hasServed ||= response.headersSent));
  }

  // A paused pipeline keeps its connection for as long as it likes.
  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    answer(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else response.writeHead(error instanceof HttpError ? error.status : 500).end(messageOf(error));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    hasServed: () => hasServed,
    close: () => server.close().closeAllConnections(),
  };
}
