import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  currentPlatform,
  distributionOf,
  installHint,
  packageHint,
  pluginSets,
} from '../../src/gst/install-hints.js';

test.each([
  ['ID=debian\n', 'Debian'],
  ['ID=linuxmint\nID_LIKE="ubuntu debian"\n', 'Debian'],
  ['ID="rocky"\nID_LIKE="rhel centos fedora"\n', 'Fedora'],
  ['NAME="not debian"\nID=arch\n', undefined],
])('%j is %s', (osRelease, platform) => expect(distributionOf(osRelease)).toBe(platform));

test.each([
  ['Debian', 'apt-get install libgstreamer1.0-0', 'apt-get install gstreamer1.0-libav'],
  ['Fedora', 'dnf install gstreamer1', 'gstreamer1-plugin-libav'],
  ['Homebrew', 'brew install gstreamer', 'brew install gstreamer'],
  ['Windows', 'winget install', 'gst-libav'],
])('hints for %s', (platform, gstreamer, element) => {
  expect(installHint(platform)).toContain(gstreamer);
  expect(packageHint('avdec_h264', platform)).toContain(element);
});

test('an unknown element gets no guess', () => expect(packageHint('avdec')).toBeUndefined());

test.runIf(currentPlatform() === 'Debian')(
  'every installed element that has a hint is in the package named',
  () => {
    const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });
    const installed = readFileSync('/var/lib/dpkg/status', 'utf8');
    const packageOfPlugin = new Map();
    for (const { Debian: name } of pluginSets.filter(({ Debian }) =>
      installed.includes(`Package: ${Debian}\n`),
    )) {
      for (const [, plugin] of run('dpkg-query', '-L', name).matchAll(/libgst(\w+)\.so$/gm))
        packageOfPlugin.set(plugin, name);
    }
    const hinted = [...run('gst-inspect-1.0').matchAll(/^(\w+): +([\w-]+): /gm)].filter(([, , name]) =>
      packageHint(name),
    );
    const wrong = hinted.filter(
      ([, plugin, name]) => !packageHint(name).endsWith(` ${packageOfPlugin.get(plugin)}`),
    );
    expect(wrong.map(([line]) => line)).toEqual([]);
    expect(hinted.length).toBeGreaterThan(150);
  },
);
