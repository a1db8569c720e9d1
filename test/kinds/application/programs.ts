// Programs to test, and test files for them.
import { createProject, frames } from '../../support/project.js';

/** Debian's own, which has the bindings. */
export const python = '/usr/bin/python3';

const prelude = `import os, sys, gi
gi.require_version("Gst", "1.0")
from gi.repository import GLib, Gst

def make(count=3, name="main", sink="sink", extra=""):
    if not Gst.is_initialized(): Gst.init(None)
    pipeline = Gst.parse_launch(f"${frames('{count}', '{extra}')} ! fakesink name={sink}")
    pipeline.set_name(name)
    return pipeline

def play(pipeline):
    pipeline.set_state(Gst.State.PLAYING)
    pipeline.get_bus().timed_pop_filtered(Gst.CLOCK_TIME_NONE, Gst.MessageType.EOS | Gst.MessageType.ERROR)
    return pipeline

def stop(pipeline):
    pipeline.set_state(Gst.State.NULL)
`;

export const launch = (pipeline = `${frames()} ! fakesink name=sink`) => [
  'gst-launch-1.0',
  '-q',
  ...pipeline.split(/ +/),
];

export function applicationTest({
  args,
  flows = ['pad=sink:sink, buffers-checksum=md5'],
  meta = '',
  actions = [],
}) {
  const list = (items) => `{ ${items.map((item) => JSON.stringify(item)).join(', ')} }`;
  const configs = flows.length > 0 && `configs=${list(flows.map((flow) => `$(validateflow), ${flow}`))}`;
  const fields = ['meta', 'tool=application', `args=${list(args)}`, configs, meta].filter(Boolean);
  return [fields.join(', '), ...actions, ''].join('\n');
}

/** A project with the test `app.validatetest`. `script` is Python that may use `make`, `play` and `stop`. */
export function applicationProject({ script = '', files = {}, ...test }) {
  const project = createProject({
    'app.py': `${prelude}\n${script}\n`,
    'app.validatetest': applicationTest({ args: [python, '$(test_dir)/app.py'], ...test }),
    ...files,
  });
  const log = (pad = 'sink-sink') => project.read(`app/flow-expectations/log-${pad}-expected`);
  return { ...project, log, buffers: (pad) => log(pad).match(/^buffer: .*/gm) ?? [] };
}
