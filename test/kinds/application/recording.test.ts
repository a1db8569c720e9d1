import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compileWith } from '../../support/compile.js';
import { createProject, frames, wording } from '../../support/project.js';
import { applicationProject, applicationTest, launch, python } from './programs.js';

const source = (name) => path.join(import.meta.dirname, name);

test.each(['C', 'Python'])(
  'a %s program with a late pad records, passes, and fails where it changed',
  async (language) => {
    const project = createProject();
    const tone =
      'audiotestsrc num-buffers=8 ! audio/x-raw,format=S16LE,rate=8000,channels=1 ! wavenc ! filesink location=tone.wav';
    execFileSync('gst-launch-1.0', tone.split(' '), { cwd: project.dir });
    if (language === 'C') compileWith(['gstreamer-1.0'], [source('player.c'), '-o', project.path('player')]);
    const program = language === 'C' ? ['$(test_dir)/player'] : [python, source('player.py')];
    const flows = ['sink:sink', 'decoder:src_0'].map((pad) => `pad=${pad}, buffers-checksum=md5`);
    const runAt = (volume) => {
      project.write('app.validatetest', applicationTest({ args: [...program, 'tone.wav', volume], flows }));
      return project.run();
    };

    expect((await runAt('1')).test).toMatchObject({ outcome: 'skipped', issues: [], messages: [] });
    for (const pad of ['sink-sink', 'decoder-src_0']) {
      expect(project.read(`app/flow-expectations/log-${pad}-expected`)).toMatch(
        /^event stream-start[^]*\nbuffer: checksum[^]*\nevent eos.*\n\nCHECKPOINT: played, "all"\n\n$/,
      );
    }
    expect((await runAt('1')).test.outcome).toBe('passed');
    const { code, test: changed } = await runAt('0.5');
    expect(code).toBe(18);
    expect(changed.flows).toMatchObject([
      { pad: 'decoder:src_0', status: 'matched' },
      {
        pad: 'sink:sink',
        status: 'mismatched',
        explanation: { findings: [{ message: expect.stringMatching(/content|checksum/) }] },
      },
    ]);
    expect(changed.suspect).toBe('gain');
  },
);

test('record --app prints the log that the same pipeline gives', async () => {
  const project = createProject();
  const pipeline = `${frames()} ! jpegenc ! decodebin ! fakesink name=sink`;
  const record = (...args) => project.cli(['record', '--pad', 'sink:sink', '--checksum', 'md5', ...args]);
  const [own, inProgram] = [await record('--', pipeline), await record('--app', '--', ...launch(pipeline))];
  expect(own.stdout.match(/^buffer: /gm)).toHaveLength(3);
  expect(inProgram).toMatchObject({ code: 0, stdout: own.stdout, stderr: '' });
});

test('record --app --save keeps each argument, and writes a test that runs from any folder', async () => {
  const script =
    'assert sys.argv[1:] == ["two words", "", "1.50", "0x10", "--pad", \'"a",b\\\\\'], sys.argv\nstop(play(make()))';
  const project = applicationProject({ script });
  const args = [python, 'app.py', 'two words', '', '1.50', '0x10', '--pad', '"a",b\\'];
  const saved = await project.cli([
    'record',
    '--app',
    '--pad',
    'sink:sink',
    '--save',
    'tests/new',
    '--',
    ...args,
  ]);
  expect(saved.code, saved.all).toBe(0);
  expect((await project.run(['.'], { cwd: project.path('tests') })).test.outcome).toBe('passed');
  expect((await project.cli(['stabilize', 'tests/new.validatetest', '--runs', '2'])).code).toBe(0);
});

test('the log is whole after _exit, also with large frames to hash', async () => {
  const pipeline =
    'videotestsrc pattern=black num-buffers=12 ! video/x-raw,format=I420,width=1280,height=720 ! fakesink name=sink';
  const script = `import time
Gst.init(None)
pipeline, seen = Gst.parse_launch("${pipeline} signal-handoffs=true"), []
pipeline.get_by_name("sink").connect("handoff", lambda *_: seen.append(1) or len(seen) < 12 or os._exit(0))
play(pipeline)`;
  const project = applicationProject({ script });
  expect((await project.run()).test.outcome).toBe('skipped');
  expect(project.buffers()).toHaveLength(12);
});

test('every pipeline is tapped: restarted, in a second program, and in a forked child', async () => {
  const script = `first = make(1)
if os.fork() == 0:
    play(make(4, "child", "forked"))
    os._exit(0)
assert os.wait()[1] == 0
stop(play(first))
first.get_by_name("src").props.num_buffers = 2
extra = Gst.parse_bin_from_description("fakesrc num-buffers=5 ! fakesink name=late", False)
first.add(extra)
stop(play(first))
stop(play(make(3, "second")))`;
  const project = applicationProject({
    script,
    args: ['sh', '-c', `${python} app.py && ${launch().join(' ')}`],
    flows: ['sink:sink', 'late:sink', 'forked:sink'].map((pad) => `pad=${pad}, record-buffers=true`),
  });
  const { test: result } = await project.run();
  expect(result.outcome, wording(result) + result.output).toBe('skipped');
  expect(['sink-sink', 'late-sink', 'forked-sink'].map((pad) => project.buffers(pad).length)).toEqual([
    1 + 2 + 3 + 3,
    5,
    4,
  ]);
});

test('its own tracers, plugin path and registry are left alone', async () => {
  const plugin = path.join(
    execFileSync('pkg-config', ['--variable=pluginsdir', 'gstreamer-1.0'], { encoding: 'utf8' }).trim(),
    'libgst',
  );
  const files = Object.fromEntries(
    ['coreelements', 'coretracers', 'videotestsrc'].map((name) => [
      `plugins/libgst${name}.so`,
      readFileSync(`${plugin}${name}.so`),
    ]),
  );
  const own = 'export GST_PLUGIN_SYSTEM_PATH= GST_PLUGIN_PATH=$PWD/plugins GST_REGISTRY=$PWD/registry.bin';
  const traced = `GST_TRACERS=leaks GST_DEBUG=leaks:5,GST_TRACER:7 GST_DEBUG_FILE=trace.log ${launch().join(' ')}`;
  const project = applicationProject({ files, args: ['sh', '-c', `${own}; ${traced}`] });
  execFileSync('sh', ['-c', `${own}; gst-inspect-1.0 fakesink`], { cwd: project.dir });
  const registry = project.read('registry.bin', 'hex');
  expect((await project.run()).test.outcome).toBe('skipped');
  expect(project.buffers()).toHaveLength(3);
  // The leaks tracer ran, and found nothing that the tap had kept.
  expect(project.read('trace.log')).toContain('checking for leaks');
  expect(project.read('trace.log')).not.toMatch(/object-alive, type-name=\(string\)G/);
  expect(project.read('registry.bin', 'hex')).toBe(registry);
});

test('GStreamer may be loaded with RTLD_LOCAL', async () => {
  const script = `from ctypes import *
gst = CDLL("libgstreamer-1.0.so.0", RTLD_LOCAL)
gst.gst_init(None, None)
gst.gst_parse_launch.restype = gst.gst_element_get_bus.restype = c_void_p
pipeline = c_void_p(gst.gst_parse_launch(b"${frames()} ! fakesink name=sink", None))
gst.gst_element_set_state(pipeline, 4)
gst.gst_bus_timed_pop_filtered(c_void_p(gst.gst_element_get_bus(pipeline)), c_int64(-1), 1)`;
  const project = applicationProject({ files: { 'app.py': script } });
  expect((await project.run()).test.outcome).toBe('skipped');
  expect(project.buffers()).toHaveLength(3);
});

test('its bus handler, main context and signals stay its own, and a removed element is finalized', async () => {
  const script = `import signal, threading
pipeline, heard, done = make(), [], threading.Event()
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])
def on_message(_bus, message):
    if message.type == Gst.MessageType.EOS: done.set()
    return Gst.BusSyncReply.DROP
pipeline.get_bus().set_sync_handler(on_message)
GLib.idle_add(lambda: heard.append("idle"))
pipeline.set_state(Gst.State.PLAYING)
done.wait()
spare = Gst.ElementFactory.make("identity")
watch = spare.weak_ref(lambda: heard.append("finalized"))
pipeline.add(spare)
pipeline.remove(spare)
del spare
assert heard == ["finalized"], heard
stop(pipeline)
# With no thread of its own left to take it, a thread of the tap's would.
os.kill(os.getpid(), signal.SIGUSR1)
signal.sigwait([signal.SIGUSR1])`;
  const { test: result } = await applicationProject({ script }).run();
  expect(result.outcome, wording(result) + result.output).toBe('skipped');
});

test('errors and criticals are issues, in any pipeline, and may be expected', async () => {
  const script = `stop(play(make()))
Gst.Caps.new_any().get_structure(7)
play(Gst.parse_launch("videotestsrc ! video/x-raw,width=64 ! jpegenc ! jpegdec ! video/x-raw,width=32 ! fakesink name=other"))
os._exit(0)`;
  const ids = ['g-log::critical', 'runtime::not-negotiated'];
  const { test: failed } = await applicationProject({ script }).run();
  expect(failed.outcome, wording(failed) + failed.output).toBe('failed');
  expect(failed.issues.map(({ id }) => id)).toEqual(expect.arrayContaining(ids));
  const meta = `expected-issues={ ${ids.map((id) => `"expected-issue, issue-id=${id}"`).join(', ')} }`;
  expect((await applicationProject({ script, meta }).run()).test.outcome).toBe('skipped');
});

test('a wrapper goes around the program', async () => {
  const project = applicationProject({ script: 'assert os.environ["WRAPPED"]\nstop(play(make()))' });
  expect((await project.run(['--wrapper', 'env WRAPPED=1', '.'])).test.outcome).toBe('skipped');
});

test('--host-dir maps the paths in args', async () => {
  const project = applicationProject({
    script: 'assert __file__.endswith("/device/app.py")\nstop(play(make()))',
  });
  project.write('device/app.py', project.read('app.py'));
  await project.cli(['export-host', 'host']);
  const { test: result } = await project.run([
    '--host',
    './host',
    '--host-dir',
    `.=${project.path('device')}`,
    '.',
  ]);
  expect(result.outcome, wording(result) + result.output).toBe('skipped');
});

test('an exported host runs applications too', async () => {
  const project = applicationProject({
    args: launch(),
    actions: ['check-property, target-element-name=src, property-name=num-buffers, property-value=3'],
  });
  await project.run();
  await project.cli(['export-host', 'host']);
  expect((await project.run(['--host', './host', '.'])).test.outcome).toBe('passed');
});
