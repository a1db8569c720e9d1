// Answers GET and HEAD from a folder, with the byte ranges that seeking over HTTP needs.
import { open, readdir, stat } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { lookup } from 'mrmime';
import parseRange from 'range-parser';

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** `wanted` is the decoded path of the request. */
export async function serveFile(
  folder: string,
  wanted: string,
  { method, headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  // Resolving against the root first keeps `..` inside the folder.
  const file = path.join(folder, path.join(path.sep, wanted));
  const stats = await stat(file).catch(() => undefined);
  if (stats?.isDirectory()) {
    response.setHeader('Content-Type', 'text/plain; charset=utf-8');
    return void response.end((await readdir(file)).sort().join('\n'));
  }
  if (!stats?.isFile()) throw new HttpError(404, `There is no file ${wanted} in ${folder}.`);

  const { size } = stats;
  const ranges = headers.range === undefined ? undefined : parseRange(size, headers.range, { combine: true });
  if (ranges === -1) {
    response.setHeader('Content-Range', `bytes */${size}`);
    throw new HttpError(416, `${wanted} has only ${size} bytes.`);
  }
  // HTTP lets a server answer a malformed range, or several, with the whole file.
  const range = typeof ranges === 'object' && ranges.length === 1 ? ranges[0] : undefined;
  const handle = await open(file);
  response.writeHead(range ? 206 : 200, {
    'Accept-Ranges': 'bytes',
    'Content-Type': lookup(file) ?? 'application/octet-stream',
    'Content-Length': range ? range.end - range.start + 1 : size,
    ...(range && { 'Content-Range': `bytes ${range.start}-${range.end}/${size}` }),
  });
  if (method !== 'HEAD') return pipeline(handle.createReadStream(range), response);
  response.end();
  await handle.close();
}
