// Runs the `validatessim` configs of a test.
import { tmpdir } from 'node:os';
import { clearAbandonedFiles, discard, temporaryFile } from '../../../expectations/temporary-files.js';
import { takeCaps } from '../../../gst/caps.js';
import type { Element } from '../../../gst/element.js';
import { declare } from '../../../gst/functions.js';
import type { Pad } from '../../../gst/pad.js';
import type { WatchedPipeline } from '../../../gst/watched-pipeline.js';
import type { IssueLog } from '../../../issues/issue-log.js';
import type { IssueId } from '../../../issues/issue-types.js';
import type { SsimRule } from '../../../issues/ssim-config.js';
import { isTarget } from '../../../scenario/targets.js';
import { compareFrameFiles } from './compare-frame-files.js';
import { FrameSaver } from './frame-saver.js';

const gst = declare('gstreamer', { gst_pad_get_pad_template_caps: ['pointer', 'pointer'] });

/** Of an element that changes the picture, it is the output that counts. */
function fits({ classification, elementName }: SsimRule, pad: Pad, element: Element): boolean {
  const target = classification
    ? { 'target-element-klass': classification }
    : { 'target-element-name': elementName };
  const changesPicture = ['Converter', 'Filter', 'Decoder'].some((name) =>
    element.classification.includes(name),
  );
  if (!isTarget(element, target) || (changesPicture && !pad.isSource)) return false;
  return /^ANY$|video\/x-raw/.test(takeCaps(gst.gst_pad_get_pad_template_caps(pad.address)) ?? '');
}

interface Attachment {
  readonly saver: FrameSaver;
  readonly folder: string;
  readonly report: (id: IssueId, details: string) => void;
}

export class SsimChecks {
  /** Each config takes the first pad that fits it. */
  private readonly attached = new Map<SsimRule, Attachment>();

  constructor(
    private readonly rules: readonly SsimRule[],
    private readonly issues: IssueLog,
  ) {}

  watch(watched: WatchedPipeline): void {
    for (const rule of this.rules) {
      watched.onPad(['all'], (pad, origin) => {
        if (this.attached.has(rule) || !fits(rule, pad, origin)) return;
        const sighting = { detectedOn: pad.fullName, location: rule.location, origin };
        const report = (id: IssueId, details: string): void =>
          this.issues.report(id, { ...sighting, details });
        if (rule.outputDir === undefined) clearAbandonedFiles(tmpdir());
        const folder = rule.outputDir ?? temporaryFile(tmpdir());
        this.attached.set(rule, { saver: new FrameSaver(pad, folder, rule, report), folder, report });
      });
    }
  }

  /** Only now, since one config may compare with what another has just saved. */
  async finish(): Promise<void> {
    for (const rule of this.rules) {
      const { saver, folder, report } = this.attached.get(rule) ?? {};
      const detectedOn = rule.classification ?? rule.elementName ?? '';
      if (!saver?.frames.length) {
        const details = saver
          ? `No raw video frame with a time passed ${detectedOn}, so none was saved or checked.`
          : `The pipeline has no element ${detectedOn} with a pad for raw video.`;
        this.issues.report('validatessim::not-attached', { detectedOn, details, location: rule.location });
      } else if (rule.referenceDir !== undefined)
        await compareFrameFiles(saver.frames, rule.referenceDir, rule, report!);
      if (folder !== undefined && rule.outputDir === undefined) discard(folder);
    }
  }
}
