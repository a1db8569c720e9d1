// GstTestClock: time moves only when it is cranked or advanced.
import { c, declare } from './functions.js';
import { GObject } from './object.js';

const check = declare('gstcheck', {
  gst_test_clock_advance_time: ['void', 'pointer', 'int64'],
  gst_test_clock_crank: ['boolean', 'pointer'],
  gst_test_clock_new: ['pointer'],
  gst_test_clock_peek_id_count: ['uint', 'pointer'],
  gst_test_clock_wait_for_next_pending_id: ['void', 'pointer', 'pointer'],
});

export class TestClock extends GObject {
  private waiting: Promise<void> | undefined;

  static create(): TestClock {
    return TestClock.take(check.gst_test_clock_new());
  }

  get time(): bigint {
    return c.gst_clock_get_time(this.address);
  }

  get hasWaiter(): boolean {
    return check.gst_test_clock_peek_id_count(this.address) > 0;
  }

  /** Resolves once something waits on the clock, which may be never. */
  waiter(): Promise<void> {
    if (this.hasWaiter) return Promise.resolve();
    return (this.waiting ??= this.waitForWaiter());
  }

  /** Moves time on, and wakes nothing. */
  advance(nanoseconds: bigint): void {
    check.gst_test_clock_advance_time(this.address, nanoseconds);
  }

  /** Moves time on to the earliest waiter, and wakes it. False if that waiter left meanwhile. */
  crank(): Promise<boolean> {
    return check.gst_test_clock_crank.blocking(this.address);
  }

  private async waitForWaiter(): Promise<void> {
    // The thread may wait for ever, and the clock must not be finalized under it.
    c.g_object_ref.send(this.address);
    await check.gst_test_clock_wait_for_next_pending_id.blocking(this.address, null);
    c.g_object_unref(this.address);
    this.waiting = undefined;
  }
}
