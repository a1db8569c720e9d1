import { expect, onTestFinished, test } from 'vitest';
import { frames, start, wording } from '../../support/project.js';
import { applicationProject, launch } from './programs.js';

const checkCount = (count) =>
  `check-property, target-element-name=src, property-name=num-buffers, property-value=${count}`;
const endless =
  'videotestsrc name=src ! video/x-raw,format=I420,width=64,height=48,framerate=10/1 ! fakesink name=sink';

async function outcomeOf(project, options) {
  const { test: result } = await project.run(['.'], options);
  return `${result.outcome} ${wording(result)} ${result.output}`;
}

test('actions are done before a program that ends at EOS hears of it', async () => {
  const checks = (last) => [
    'wait, message-type=eos',
    ...Array(20).fill(checkCount(3)),
    'checkpoint, text=checked',
    checkCount(last),
  ];
  const project = applicationProject({ args: launch(), actions: checks(3) });
  expect(await outcomeOf(project)).toMatch(/^skipped/);
  expect(project.log()).toMatch(/event eos.*\n\nCHECKPOINT: checked/);
  expect(await outcomeOf(applicationProject({ args: launch(), actions: checks(4) }))).toMatch(
    /^failed.*num-buffers/s,
  );
});

test('with handles-states the actions come first, and a seek at EOS plays on', async () => {
  const seek = (from, to) => `seek, start=${from}, stop=${to}, flags=flush+accurate`;
  const actions = ['pause', seek('1.0', '1.2'), 'play', `${seek('5.0', '5.1')}, on-message=eos`];
  const project = applicationProject({ args: launch(endless), meta: 'handles-states=true', actions });
  expect(await outcomeOf(project)).toMatch(/^skipped/);
  expect(project.buffers().map((line) => /pts=0:00:0(...)/.exec(line)[1])).toEqual([
    '0.0',
    '1.0',
    '1.1',
    '5.0',
  ]);
});

test('pipeline-name chooses the pipeline, and early actions come before its first buffer', async () => {
  const project = applicationProject({
    script: 'stop(play(make(2, "first", "before")))\nstop(play(make(2, "second")))',
    flows: ['before:sink', 'sink:sink'].map((pad) => `pad=${pad}, record-buffers=true`),
    meta: 'pipeline-name=second',
    actions: ['set-property, target-element-name=src, property-name=num-buffers, property-value=5'],
  });
  expect(await outcomeOf(project)).toMatch(/^skipped/);
  expect([project.buffers('before-sink').length, project.buffers().length]).toEqual([2, 5]);
});

test('actions wait while the program only tries its pipeline out', async () => {
  const script =
    'pipeline = make()\npipeline.set_state(Gst.State.PAUSED)\nstop(pipeline)\nstop(play(pipeline))';
  const project = applicationProject({ script, flows: [], actions: [checkCount(3)] });
  expect(await outcomeOf(project)).toMatch(/^passed/);
});

test('stop ends a program that never would', async () => {
  const script = 'pipeline = make()\npipeline.set_state(Gst.State.PLAYING)\nGLib.MainLoop().run()';
  const project = applicationProject({ script, actions: ['stop, on-message=eos'] });
  expect(await outcomeOf(project)).toMatch(/^skipped/);
  expect(project.buffers()).toHaveLength(3);
});

test.each(['stop(pipeline)', 'os._exit(0)'])('actions that %s cuts off fail the test', async (ending) => {
  const script = `pipeline = make(-1, extra="is-live=true")\npipeline.set_state(Gst.State.PLAYING)\npipeline.get_state(Gst.CLOCK_TIME_NONE)\n${ending}`;
  const project = applicationProject({
    script,
    flows: [],
    actions: ['wait, duration=1000.0', checkCount(3)],
  });
  expect(await outcomeOf(project)).toMatch(/^failed.*scenario::not-ended: 2 actions/s);
});

/** It listens on no network. */
async function startDisplay() {
  const { child, output, done } = start('Xvfb', [
    '-displayfd',
    '1',
    '-nolisten',
    'tcp',
    '-noreset',
    '-screen',
    '0',
    '320x240x24',
  ]);
  onTestFinished(() => (child.kill(), done));
  await expect.poll(() => output.stdout, { timeout: 60_000 }).toMatch(/^\d+\n/);
  return { DISPLAY: `:${output.stdout.trim()}`, NO_AT_BRIDGE: '1' };
}

const window = `gi.require_version("Gtk", "3.0")
from gi.repository import Gtk
Gst.init(None)
pipeline = Gst.parse_launch("${frames()} ! fakesink name=sink")
def mark(text):
    moment = Gst.Structure.new_empty("validateflow-checkpoint")
    moment.set_value("text", text)
    pipeline.post_message(Gst.Message.new_application(None, moment))
window, box, shortcuts = Gtk.Window(), Gtk.Box(name="form"), Gtk.AccelGroup()
for name in ["artist", "title"]:
    entry = Gtk.Entry(name=name)
    entry.connect("activate", lambda entry: mark(f"{entry.get_name()} is {entry.get_text()}"))
    box.add(entry)
window.add(box)
window.add_accel_group(shortcuts)
window.connect("key-release-event", lambda _, event: mark(f"released {event.string} {event.hardware_keycode > 0} {int(event.state)}"))
shortcuts.connect(*Gtk.accelerator_parse("<Control>q"), 0, lambda *_: os._exit(0))
pipeline.set_state(Gst.State.PAUSED)
GLib.timeout_add(50, window.show_all)
Gtk.main()`;

test('gtk-put-event types into a widget, releases a key, and presses a shortcut that ends the program', async () => {
  const env = await startDisplay();
  const meta = 'target-state=paused';
  const project = applicationProject({
    script: window,
    meta,
    actions: [
      'gtk-put-event, string="Café 1", widget-name=form/title',
      'gtk-put-event, keys=Return',
      'gtk-put-event, keys="<Shift>a", type=key-release',
      'gtk-put-event, keys="<Control>q"',
    ],
    flows: ['pad=sink:sink'],
  });
  expect(await outcomeOf(project, { env })).toMatch(/^skipped/);
  expect(project.log().match(/(?<=CHECKPOINT: ).*/g)).toEqual(['title is Café 1', 'released A True 1']);

  const actions = ['gtk-put-event, keys=a, widget-name=titel', 'gtk-put-event, keys=Retrun', 'stop'];
  expect(await outcomeOf(applicationProject({ script: window, meta, actions, flows: [] }), { env })).toMatch(
    /^failed.*no widget "titel". Did you mean "title".*no key "Retrun"/s,
  );
});

test('gtk-put-event fails in a program without GTK', async () => {
  const project = applicationProject({ args: launch(), actions: ['gtk-put-event, keys=q'] });
  expect(await outcomeOf(project)).toMatch(/^failed.*needs a program with GTK 3/s);
});
