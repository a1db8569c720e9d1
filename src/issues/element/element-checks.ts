// Sets up the checks of an element's pads, and joins those that compare its input with its output.
import type { FlowReturn } from '../../flow/records.js';
import type { PadCheck, Report } from '../pad-check.js';
import { PadChecks } from '../pad-checks.js';
import type { PipelineChecks } from '../pipeline-checks.js';
import { StreamChecks } from '../stream-checks.js';
import { checkCombinedFlow } from './flow-returns.js';
import { PassageChecks } from './passage-checks.js';
import { feeds, type Role } from './role.js';

interface CheckedPad {
  readonly name: string;
  readonly fullName: string;
  readonly isSource: boolean;
}

interface Member {
  readonly pad: CheckedPad;
  readonly checks: PadChecks;
}

export class ElementChecks {
  private readonly members: Member[] = [];
  private readonly passages: { input: Member; output: Member; checks: PassageChecks }[] = [];
  /** Since the last buffer came in. */
  private hasPushed = false;

  constructor(
    readonly role: Role,
    private readonly pipeline: PipelineChecks,
  ) {}

  add(pad: CheckedPad, report: Report): PadChecks {
    const { role, pipeline } = this;
    const checks = new PadChecks(report, new StreamChecks(report, pad.isSource, role.isBin), pipeline.seeks);
    this.members.push({ pad, checks });
    pipeline.pads.push(checks);
    if (role.isSink) checks.others = [pipeline.seeks.atSink(pad.fullName, report)];
    else if (role.isDemuxer) checks.others = [this.pushCounter(pad.isSource)];
    else if (role.keepsEvents) this.joinPads();
    return checks;
  }

  /** The chain function of the sink pad with these checks has returned. */
  returned({ report }: PadChecks, returned: FlowReturn): void {
    if (this.hasPushed) checkCombinedFlow(returned, report);
    if (returned.flow !== 'error' || this.pipeline.isErrorKnown) return;
    // Reported once: the pads further upstream return the same error, but did not cause it.
    this.pipeline.isErrorKnown = true;
    report(
      'buffer::flow-error-without-error-message',
      'It returned GST_FLOW_ERROR, and no element had posted an error that says why.',
    );
  }

  private pushCounter(isSource: boolean): PadCheck {
    const see = (): void => void (this.hasPushed = isSource);
    return { buffer: see, list: see };
  }

  /** A new pad may begin a passage, or show that the element mixes its inputs. */
  private joinPads(): void {
    const inputs = this.members.filter(({ pad }) => !pad.isSource);
    const outputs = this.members.filter(({ pad }) => pad.isSource);
    for (const { checks } of this.members) checks.others = [];
    for (const input of inputs) {
      for (const output of outputs.filter(({ pad }) => feeds(input.pad.name, pad.name, inputs.length))) {
        let passage = this.passages.find((known) => known.input === input && known.output === output);
        if (!passage) {
          passage = { input, output, checks: new PassageChecks(this.role, output.checks.report) };
          this.passages.push(passage);
        }
        input.checks.others = [...input.checks.others, passage.checks.input];
        output.checks.others = [...output.checks.others, passage.checks.output];
      }
    }
  }
}
