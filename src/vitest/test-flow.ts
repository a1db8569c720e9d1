import type { RunnerTestCase } from 'vitest';
import type { Verification } from '../streams/flow.js';
import { Recorder } from '../streams/recorder.js';
import { isPassing } from '../streams/vitest-worker.js';
import { isRoundToRecord } from './rounds.js';
import { showAsSkipped } from './test-state.js';

/** The flow of one Vitest test. It stores expectations only once the whole test has passed. */
export class TestFlow extends Recorder {
  /** Rejects on a failure that can be known now. Recording waits for `finish`. */
  override async verify(): Promise<Verification> {
    await this.seal();
    return this.logSet.mayRecord ? { outcome: 'skipped', flows: [] } : super.verify();
  }

  /** Runs after the test, its hooks and its fixtures. Also reports a failure that the test swallowed. */
  async finish(test: RunnerTestCase): Promise<void> {
    try {
      if (!isPassing(test)) return;
      if (this.isDiscarded) return showAsSkipped(test, 'its flow was discarded');
      await this.seal();
      // A test that is meant to fail has no log worth keeping.
      if (this.logSet.mayRecord && (test.fails || !isRoundToRecord(test, this.logSet.logs))) return;
      const { outcome, flows } = await super.verify();
      if (outcome === 'passed') return;
      const recorded = flows.filter(({ status }) => status === 'recorded').map(({ pad }) => pad);
      showAsSkipped(test, `recorded the expectation of ${recorded.join(', ')}`);
    } finally {
      this.discard();
      this.logSet.discard();
    }
  }
}
