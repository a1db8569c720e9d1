// --host and export-host, with the exported host on this machine. test/platforms has ssh and other systems.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createHarness } from '../../src/harness/index.js';
import { runTest } from '../../src/index.js';
import { folderMapper } from '../../src/host/folder-map.js';
import { forOlderGlibc } from '../../src/host/older-glibc.js';
import { commandLine, exportedHost, patiently, processesOf, whenRecording } from '../support/device.js';
import { mayMount, withMounts, withoutGStreamer } from '../support/mounts.js';
import { createProject, frames, start, testFile, wording } from '../support/project.js';

const host = exportedHost();
const shell = (script) => commandLine(['sh', '-c', script]);
const flows = ['pad=sink:sink, buffers-checksum=md5'];
const log = 'a/flow-expectations/log-sink-sink-expected';
const tiny = () => createProject({ 'a.validatetest': testFile({ flows }) });
const endless = testFile({ pipeline: `${frames(-1, 'is-live=true')} ! fakesink name=sink`, flows });
const md5OfHello = '5d41402abc4b2a76b9719d911017c592';

test('a log from the device is the local one, and every report names the platform', async () => {
  const project = tiny();
  await project.run();
  const banner = shell(`printf 'Welcome\\nno line end'; touch started; exec ${host}`);
  const { code, stdout } = await project.cli([
    'run',
    '.',
    '--host',
    banner,
    '--reporter',
    'json',
    '--output',
    'r.json',
  ]);
  expect([code, project.read('started')]).toEqual([0, '']);
  const report = async (form) => (await project.cli(['report', 'r.json', '--reporter', form])).stdout;

  const [gstreamer] = /1\.\d+\.\d+/.exec(String(execFileSync('gst-launch-1.0', ['--gst-version'])));
  const architecture = String(execFileSync('uname', ['-m'])).trim();
  expect(JSON.parse(project.read('r.json')).tests).toMatchObject([
    { outcome: 'passed', platform: { gstreamer, system: 'Linux', architecture } },
  ]);
  for (const text of [stdout, await report('tap'), await report('html')])
    expect(text).toContain(`GStreamer ${gstreamer}, Linux ${architecture}`);
  expect(await report('junit')).toContain(`<property name="architecture" value="${architecture}"/>`);
});

test('the command to run a failure again leads to the same device', async () => {
  const project = tiny();
  project.write(log, 'event eos: (no structure)\n');
  const { stdout } = await project.cli(['run', '--host', `env ${host}`, '--host-dir', 'a=/opt/a', '.']);
  expect(stdout).toContain(`validateflow run --host 'env ${host}' --host-dir a=/opt/a a.validatetest`);
});

describe('a host that does not start', () => {
  const refusing = shell('echo No route to the board >&2; exit 7');
  const said = /did not start: it ended with exit code 7\.\s+No route to the board/;

  test.for([
    'run a.validatetest',
    'stabilize a.validatetest',
    'doctor',
    '--set-test-file a.validatetest',
    'record --pad sink:sink -- fakesrc num-buffers=1 ! fakesink name=sink',
  ])('fails "%s" by VALIDATEFLOW_HOST, in the words of its command', async (line) => {
    const project = tiny();
    const { code, all } = await project.cli(line.split(' '), { env: { VALIDATEFLOW_HOST: refusing } });
    expect(all).toMatch(said);
    expect(code).not.toBe(0);
    expect(project.list().filter((file) => file.includes('expected'))).toEqual([]);
  });

  test('fails runTest and the harness', async () => {
    const project = tiny();
    const result = await runTest(project.path('a.validatetest'), {
      host: refusing,
      logsDir: project.path('logs'),
    });
    expect([result.outcome, result.platform]).toEqual(['error', undefined]);
    expect(wording(result)).toMatch(said);
    await expect(createHarness('identity', { host: refusing })).rejects.toThrow(said);
  });

  test('is ended at the timeout, which shows what it asked for', async () => {
    const project = tiny();
    const result = await project.run([
      '--timeout',
      '2',
      '--host',
      shell('echo Password: >&2; exec sleep 601'),
      '.',
    ]);
    expect(result.test.outcome).toBe('timeout');
    expect(wording(result.test)).toMatch(/has not started\. .*\nPassword:/);
    await expect.poll(() => processesOf('sleep', '601'), patiently).toEqual([]);
  });

  async function withChangedHost(change) {
    const project = tiny();
    project.write('host', change(readFileSync(host)));
    chmodSync(project.path('host'), 0o755);
    const result = await project.run(['--host', './host', '.']);
    expect(result.code).toBe(18);
    return wording(result.test);
  }

  test('is one of another version', async () => {
    const older = (bytes) =>
      Buffer.from(bytes.toString('latin1').replace(/(?<=validateflow-host )\w{4}/g, 'old-'), 'latin1');
    expect(await withChangedHost(older)).toMatch(/export(-host|ed it)/);
  });

  test('is one that has lost its end', async () => {
    expect(await withChangedHost((bytes) => bytes.subarray(0, -100))).toMatch(
      /cut short.*Export the host anew/,
    );
  });

  test.runIf(mayMount)('is one with no GStreamer, which no package here can help', async () => {
    const { code, stdout } = await tiny().cli([
      'doctor',
      '--host',
      commandLine([...withoutGStreamer(), host]),
    ]);
    expect([code, stdout]).toEqual([18, expect.stringContaining('Install it where the host runs')]);
    expect(stdout).not.toContain('apt-get');
  });
});

describe('a link that drops', () => {
  test('leaves the expectation as it was, and no process', async () => {
    const project = createProject({ 'a.validatetest': endless, [log]: 'old\n' });
    const link = shell(`${host} | tee ${project.path('heard')}; echo Connection reset >&2; exit 255`);
    const running = project.run(['-u', '--timeout', '170', '--host', link, '.']);
    await whenRecording(project);
    process.kill(processesOf('tee', project.path('heard'))[0]);
    const result = await running;
    expect([result.code, result.test.outcome]).toEqual([18, 'error']);
    expect(wording(result.test)).toMatch(
      /exit code 255\.\n(.*\n)?Connection reset\nIt was [^]*Last line at sink:sink: buffer/,
    );
    expect([project.list('a'), project.read(log)]).toEqual([[log.slice(2)], 'old\n']);
    await expect.poll(() => processesOf(host), patiently).toEqual([]);
  });

  test('rejects the call of a harness, also while that looks for the cause of a timeout', async () => {
    const harness = await createHarness('identity', { host, inputCaps: 'a/b', timeout: 1000 });
    const pids = processesOf(host);
    for (const pid of pids) process.kill(pid, 'SIGSTOP');
    const killer = start('sh', ['-c', `sleep 2; kill -KILL ${pids.join(' ')}`]);
    await expect(harness.push('x')).rejects.toThrow(/The host .* with signal SIGKILL/);
    await Promise.all([killer.done, harness.close()]);
  });

  /** The host holds both ends of its pipes itself, so it never sees them close. `cut` stops all that passes. */
  function silentLink(project) {
    execFileSync('mkfifo', ['in', 'out'], { cwd: project.dir });
    const far = start('sh', ['-c', `exec ${host} 0<>in 1<>out`], { cwd: project.dir });
    onTestFinished(() => void far.child.kill());
    const [input, output] = [project.path('in'), project.path('out')];
    return {
      far,
      command: shell(`cat ${output} & tee ${input} >/dev/null; exec sleep 602`),
      cut: () =>
        [...processesOf('cat', output), ...processesOf('tee', input)].map((pid) => process.kill(pid)),
    };
  }

  test('without a sound is blamed for the timeout, and the device ends the test by itself', async () => {
    const project = createProject({ 'a.validatetest': endless });
    const { far, command, cut } = silentLink(project);
    const running = project.run(['--timeout', '8', '--host', command, '.']);
    await whenRecording(project);
    expect(processesOf(host)).toHaveLength(2);
    expect(cut()).toHaveLength(2);
    expect(wording((await running).test)).toMatch(
      /has said nothing for \d+ s: the link or the device is down/,
    );
    await far.done;
    await expect.poll(() => [...processesOf(host), ...processesOf('sleep', '602')], patiently).toEqual([]);
  });
});

describe('--host-dir', () => {
  const reading = (source) => testFile({ pipeline: `${source} ! fakesink name=sink`, flows });
  const here = 'my tests, ü';

  test('maps paths, URIs and properties, and leaves the expectations here', async () => {
    const project = createProject({
      [`${here}/a.validatetest`]: reading('filesrc location=$(test_dir)/data'),
      [`${here}/b.validatetest`]: reading('file://$(test_dir)/data'),
      [`${here}/c.validatetest`]: testFile({
        pipeline: 'filesrc name=src ! fakesink name=sink',
        flows: [`${flows[0]}, expectations-dir="$(test_dir)/own"`],
        meta: 'handles-states=true',
        actions: [
          'set-properties, src::location="$(test_dir)/data"',
          'check-properties, src::location="$(test_dir)/data"',
          'play',
        ],
      }),
      [`${here}/data`]: 'not this one',
      'device/data': 'hello',
    });
    const env = { VALIDATEFLOW_HOST: host, VALIDATEFLOW_HOST_DIRS: `${here}=${project.path('device')}` };
    const { tests } = await project.run(['-j', '1', '.'], { env });
    expect(
      tests.map(({ outcome }) => outcome),
      tests.map(wording).join('\n'),
    ).toEqual(Array(3).fill('skipped'));
    const logs = project.list().filter((file) => file.endsWith('-expected'));
    expect(logs.map((file) => [file.startsWith(here), project.read(file).includes(md5OfHello)])).toEqual(
      Array(3).fill([true, true]),
    );
  });

  test('is named when a file is not found', async () => {
    const project = createProject({
      'a.validatetest': reading('filesrc location=$(test_dir)/data'),
      data: 'hello',
    });
    const result = await project.run(['--host', host, '--host-dir', '.=/opt/nowhere', '.']);
    expect(wording(result.test)).toContain('No such file "/opt/nowhere/data"');
    expect(wording(result.test)).toContain(
      `--host-dir maps ${project.dir} to /opt/nowhere. It copies nothing`,
    );
  });

  test('is hostDirs in the harness', async () => {
    const project = createProject({ 'here/.keep': '', 'there/data': 'hello' });
    const hostDirs = [`${project.path('here')}=${project.path('there')}`];
    const harness = await createHarness(`filesrc location=${project.path('here/data')}`, {
      host,
      hostDirs,
      timeout: 60_000,
    });
    onTestFinished(() => harness.close());
    expect(String(Buffer.from((await harness.pull()).data))).toBe('hello');
  });

  test('replaces whole folders only, and the innermost', () => {
    const map = folderMapper([
      { local: '/media', remote: '/a' },
      { local: '/media/big files', remote: '/b' },
    ]);
    const same = '/media-old/x /srv/media/x http://server/media/x ./media';
    expect(map(same)).toBe(same);
    expect(map('/media x=/media/1 "/media/big\\ files/2" file:///media/big%20files/3 /usr:/media')).toBe(
      '/a x=/a/1 "/b/2" file:///b/3 /usr:/a',
    );
  });

  test.for([
    [['--host-dir', '.=/opt'], 'Add --host'],
    [['--host', 'x', '--host-dir', '/opt'], 'tests=/opt/tests'],
    [['--host', 'x', '--host-dir', 'typo=/opt'], 'must be a folder of this machine'],
    [['--host', 'x', '--host-dir', '.=/my media'], 'Make a link'],
    [['--host', 'x', '--wrapper', 'valgrind'], 'Put the wrapper into that command'],
  ])('refuses %j', async ([args, fix]) => {
    const { code, stderr } = await tiny().cli(['run', ...args, '.']);
    expect([code, stderr]).toEqual([2, expect.stringContaining(fix)]);
  });
});

test.runIf(mayMount).for([
  ['transcode', (input) => ['transcode', input, 'out/made.wav', '-o', 'audio/x-wav:audio/x-raw']],
  ['render', (input) => ['ges', '+clip', input, '-t', 'audio', '-o', 'out/made.wav']],
])('the output of a %s is fetched from the device', async ([, command]) => {
  const project = createProject({ 'out/.keep': '', 'tmp/.keep': '' });
  const source = `audiotestsrc num-buffers=400 ! wavenc ! filesink location=${project.path('in.wav')}`;
  execFileSync('gst-launch-1.0', ['-q', ...source.split(' ')]);
  const run = async (...options) => {
    const [name, ...args] = command(project.path('in.wav'));
    const { code, all } = await project.cli([name, ...options, ...args], {
      env: { TMPDIR: project.path('tmp') },
    });
    expect(code, all).toBe(0);
    const made = project.read('out/made.wav', null);
    rmSync(project.path('out/made.wav'));
    return made;
  };
  const fetched = await run(
    '--host',
    commandLine([...withMounts('mount -t tmpfs -o ro none out; exec "$@"'), host]),
  );
  expect([fetched.length > 800_000, project.list('tmp')]).toEqual([true, ['.keep']]);
  expect(fetched.equals(await run())).toBe(true);
});

describe.runIf(mayMount)('the tap inside the host', () => {
  const noexec = 'mount -t tmpfs -o noexec none "$TMPDIR"';
  const noProc = 'mount -t tmpfs none /proc';

  async function diagnose(script) {
    const project = createProject({ 'tmp/.keep': '', 'run/.keep': '' });
    const env = { TMPDIR: project.path('tmp'), XDG_RUNTIME_DIR: project.path('run') };
    const { stdout } = await project.cli(['doctor', '--host', commandLine([...withMounts(script), host])], {
      env,
    });
    return { stdout, project };
  }

  const readOnly =
    'for folder in /tmp /var/tmp /dev/shm; do mount --rbind $folder $folder; mount -o remount,bind,ro $folder; done';

  test('needs no folder that can be written', async () => {
    const { stdout } = await diagnose(`${readOnly}; exec env HOME=/tmp XDG_CACHE_HOME="$HOME/.cache" "$@"`);
    expect(stdout).toContain('Pipeline tests can run');
  });

  test('with no /proc, passes over a noexec folder and cleans up the one that it takes', async () => {
    const { stdout, project } = await diagnose(`${noexec}; ${noProc}; exec "$@"`);
    expect(stdout).toContain('Pipeline tests can run');
    await expect.poll(() => project.list('run'), patiently).toEqual(['.keep']);
  });

  test('with neither, says what to change', async () => {
    const { stdout } = await diagnose(`${readOnly}; ${noProc}; exec env HOME=/tmp "$@"`);
    expect(stdout).toMatch(/BROKEN +Tap .*mount \/proc, or set TMPDIR/);
  });
});

describe('export-host', () => {
  test.for([
    [['a.validatetest'], {}, 'is not a host'],
    [['host', '--arch', 'mips'], {}, 'Use one of: arm64, x64'],
    [['host', '--arch', 'arm64'], { CC: 'no-such-compiler' }, 'gcc-aarch64-linux-gnu'],
    [
      ['host', '--arch', process.arch === 'x64' ? 'arm64' : 'x64'],
      { CC: 'cc -O0' },
      'does not build for Linux on',
    ],
  ])('refuses %j with %j, and writes nothing', async ([args, env, cause]) => {
    const project = tiny();
    const { code, stderr } = await project.cli(['export-host', ...args], { env });
    expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect([project.list(), project.read('a.validatetest')]).toEqual([
      ['a.validatetest'],
      testFile({ flows }),
    ]);
  });

  test('replaces an earlier host, and needs no compiler', async () => {
    const project = createProject({ host: 'validateflow-host 0' });
    expect((await project.cli(['export-host', 'host'], { env: { PATH: project.dir } })).code).toBe(0);
    expect(project.read('host', 'hex')).toBe(readFileSync(host, 'hex'));
  });

  test('takes back the names that a new glibc gives to old functions', () => {
    const project = createProject({
      'a.c':
        'long __isoc23_strtol(const char *, char **, int); long f(char *text) { return __isoc23_strtol(text, 0, 10); }',
    });
    execFileSync('cc', ['-shared', '-fPIC', 'a.c', '-o', 'a.so'], { cwd: project.dir });
    project.write('b.so', forOlderGlibc(project.read('a.so', null)));
    expect(String(execFileSync('nm', ['-D', project.path('b.so')]))).toMatch(/ U strtol$/m);
  });
});
