// Follows the pads of one test over several runs.
import type { FlowOptions } from '../../flow/options.js';
import { isEmptyLog } from '../compare.js';
import { describeVariation } from './describe-variation.js';
import { addVariation, noVariation, type Variation } from './variation.js';

export interface StudiedLog {
  readonly pad: string;
  readonly file: string;
  readonly options: FlowOptions;
  /** Its checksums cover the padding of raw video. */
  readonly hasPadding?: boolean;
}

export interface PadStability {
  readonly pad: string;
  readonly isStable: boolean;
  /** Completes the name of the pad. Neither this nor `details` is yet safe to print. */
  readonly verdict: string;
  readonly details: readonly string[];
}

interface History {
  readonly first: StudiedLog;
  readonly variation: Variation;
  runs: number;
  differing: number;
}

function judge({ first, variation, runs, differing }: History, allRuns: number): Omit<PadStability, 'pad'> {
  const unstable = (verdict: string, ...details: string[]): Omit<PadStability, 'pad'> => ({
    isStable: false,
    verdict,
    details,
  });
  if (runs < allRuns) {
    return unstable(
      `appeared in only ${runs} of ${allRuns} runs`,
      'No filter can help. Record a pad that every run has.',
    );
  }
  if (differing > 0) {
    return unstable(
      `${differing} of ${allRuns} runs differ from the first`,
      ...describeVariation(variation, first.options, first.hasPadding),
    );
  }
  if (isEmptyLog(first)) return unstable('nothing was logged, so it checks nothing');
  // Padding that nothing writes may repeat here, and still differ on the next machine.
  const padding = [
    'But its checksums cover the padding of frames, which may hold other bytes elsewhere. To check only the',
    'picture, add checksum-content=visible to its config, then record the expectation again.',
  ];
  return {
    isStable: true,
    verdict: `the same in all ${allRuns} runs`,
    details: first.hasPadding ? padding : [],
  };
}

export class StabilityStudy {
  private readonly histories = new Map<string, History>();
  private runs = 0;

  /** Returns the logs that are no longer needed. The first log of each pad has to stay until the end. */
  addRun(logs: readonly StudiedLog[]): StudiedLog[] {
    this.runs++;
    return logs.filter((log, index) => {
      // Two configs may record one pad, into different folders.
      const key = `${logs.slice(0, index).filter(({ pad }) => pad === log.pad).length} ${log.pad}`;
      const history = this.histories.get(key);
      if (!history) {
        this.histories.set(key, { first: log, variation: noVariation(), runs: 1, differing: 0 });
        return false;
      }
      history.runs++;
      if (addVariation(history.variation, history.first, log, { options: log.options })) history.differing++;
      return true;
    });
  }

  pads(): PadStability[] {
    return [...this.histories.values()].map((history) => ({
      pad: history.first.pad,
      ...judge(history, this.runs),
    }));
  }
}
