// GstTestClock: time moves only when it is cranked.
import { c, declare } from './functions.js';
import { Slot } from './memory.js';
import { GObject } from './object.js';

const check = declare('gstcheck', {
  gst_test_clock_crank: ['boolean', 'pointer'],
  gst_test_clock_new: ['pointer'],
  gst_test_clock_peek_id_count: ['uint', 'pointer'],
  gst_test_clock_wait_for_next_pending_id: ['void', 'pointer', 'pointer'],
});

export class TestClock extends GObject {
  static create(): TestClock {
    // One reference is kept for good, since a thread may wait on the clock for ever.
    return TestClock.of(check.gst_test_clock_new());
  }

  get time(): bigint {
    return c.gst_clock_get_time(this.address);
  }

  get hasWaiter(): boolean {
    return check.gst_test_clock_peek_id_count(this.address) > 0;
  }

  /** Resolves once something waits on the clock, which may be never. */
  async waiter(): Promise<void> {
    if (this.hasWaiter) return;
    const id = new Slot();
    await check.gst_test_clock_wait_for_next_pending_id.async(this.address, id);
    c.gst_clock_id_unref(id.value);
  }

  /** Moves time on to the earliest waiter, and wakes it. False if that waiter left meanwhile. */
  crank(): Promise<boolean> {
    return check.gst_test_clock_crank.async(this.address);
  }
}
