// One HTTP request. Not by fetch, which refuses a GET with a body, and some ports.
import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { messageOf } from '../../support/input-error.js';

interface Request {
  readonly uri: string;
  readonly method: string;
  readonly contentType: string;
  readonly body: string | undefined;
  readonly signal: AbortSignal;
}

export async function sendRequest({ uri, method, contentType, body, signal }: Request): Promise<{
  status: number;
  body: string;
}> {
  if (!/^https?:\/\//i.test(uri) || !URL.canParse(uri))
    throw new Error(`"${uri}" is no HTTP address. Write it as in http://127.0.0.1:$(http_server_port)/path.`);
  const url = new URL(uri);
  const headers = { 'Content-Type': contentType, ...(body && { 'Content-Length': Buffer.byteLength(body) }) };
  try {
    const client = url.protocol === 'https:' ? https : http;
    const request = client.request(url, { method, headers, signal, agent: false }).end(body);
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    // From here on, a broken connection also ends the response, and is told from there.
    request.on('error', () => {});
    return { status: response.statusCode ?? 0, body: await text(response) };
  } catch (error) {
    throw new Error(
      `${method} ${uri} got no answer: ${messageOf(error)}. Check that the server is running.`,
      {
        cause: error,
      },
    );
  }
}
