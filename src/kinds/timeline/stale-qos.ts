// Before 1.24, GES passes the QoS events of one clip's last frames on to the next clip. That then seems late, and loses
// frames at random, even at a sink that does not wait for the clock. Such a sink reports a jitter of 0, which tells the
// clips nothing, so those events are kept from them.
import { declare } from '../../gst/declare.js';
import type { WatchedPipeline } from '../../gst/watched-pipeline.js';
import { currentProcess } from '../../host/test-process.js';

const native = declare('tap', { vf_drop_punctual_qos: ['void', 'pointer'] });

export function keepOutStaleQos(watched: WatchedPipeline): void {
  const [, minor] = currentProcess().readiness!.version;
  if (minor >= 24) return;
  const factory = 'nlecomposition';
  watched.onPad([{ factory }], (pad, element) => {
    if (element.factoryName === factory) native.vf_drop_punctual_qos(pad.address);
  });
}
