// GstTestClock, without its calls that wait: those could not be given up at a timeout.
import type { Pointer } from '../declare.js';
import { c } from '../functions.js';
import { Slot } from '../memory.js';
import { native, testClock } from './functions.js';
import type { Holdings } from './holdings.js';

export class CrankClock {
  readonly address: Pointer;

  constructor(holdings: Holdings) {
    this.address = holdings.keep(testClock.gst_test_clock_new());
  }

  get time(): bigint {
    return c.gst_clock_get_time(this.address);
  }

  get hasWaiter(): boolean {
    return testClock.gst_test_clock_peek_next_pending_id(this.address, null);
  }

  advance(nanoseconds: bigint): void {
    testClock.gst_test_clock_advance_time(this.address, nanoseconds);
  }

  /** Moves time on to the earliest waiter, and wakes it. False if there is none. */
  async tryCrank(): Promise<boolean> {
    const waiter = new Slot();
    if (!testClock.gst_test_clock_peek_next_pending_id(this.address, waiter)) return false;
    const early = native.gst_clock_id_get_time(waiter.value) - this.time;
    c.gst_clock_id_unref(waiter.value);
    if (early > 0n) this.advance(early);
    const woken = await testClock.gst_test_clock_process_next_clock_id.async(this.address);
    if (woken) c.gst_clock_id_unref(woken);
    return woken !== null;
  }
}
