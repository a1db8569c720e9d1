// A WritableStream cannot be watched in place, so its writer gets a stand-in, which passes on one chunk at a time.
import { WritableStream } from 'node:stream/web';
import { hasMethod } from './intercept.js';
import { howToEndWriting, type Tap } from './tap.js';

export const webWritableTap: Tap<WritableStream<unknown>> = {
  fits: (source) => hasMethod(source, 'getWriter'),
  obstacle: ({ locked }) => (locked ? 'already has a writer. Tap it before writing to it.' : undefined),
  attach(stream, point) {
    const writer = stream.getWriter();
    let isAborted = false;
    point.log.howToEnd = howToEndWriting;
    const fail = (error: unknown): never => {
      if (!isAborted) point.fail(error);
      throw error;
    };
    return new WritableStream<unknown>({
      start(controller) {
        writer.closed.catch(fail).catch((error: unknown) => controller.error(error));
      },
      write: (chunk) => (point.write(chunk), writer.write(chunk).catch(fail)),
      close: () => writer.close().then(() => point.end(), fail),
      abort(reason) {
        isAborted = true;
        point.cancel();
        return writer.abort(reason);
      },
    });
  },
};
