import type { Element } from '../gst/element.js';
import type { RunningTest } from './kind.js';

const interval = 200;

const seconds = (time: bigint | undefined): number | undefined =>
  time === undefined ? undefined : Number(time) / 1e9;

/** Reports how far `pipeline` has come, until `work` is done. No event tells the position, so it has to be asked. */
export async function withProgress<T>(pipeline: Element, test: RunningTest, work: Promise<T>): Promise<T> {
  let asking: Promise<unknown> | undefined;
  const ask = async (): Promise<void> => {
    const [position, duration] = [seconds(await pipeline.position()), seconds(await pipeline.duration())];
    if (position !== undefined) test.reportProgress({ position, duration });
    asking = undefined;
  };
  const timer = setInterval(() => void (asking ??= ask()), interval);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    await asking;
  }
}
