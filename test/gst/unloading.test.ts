import { expect, test } from 'vitest';
import { tapLibraryPath } from '../../src/gst/tap/tap-library.js';
import { root, start } from '../support/project.js';

// Node unloads libraries as it exits. A thread still inside one of them would crash the process.
test('unloading leaves the tap and GStreamer in memory', async () => {
  const script = `
    const koffi = require('koffi');
    const gstreamer = koffi.load('libgstreamer-1.0.so.0', { global: true });
    koffi.load(process.argv[1]).unload();
    gstreamer.unload();
    console.log(require('node:fs').readFileSync('/proc/self/maps', 'utf8'));`;
  const { stdout } = await start(process.execPath, ['-e', script, tapLibraryPath()], { cwd: root }).done;
  expect(stdout).toContain(tapLibraryPath());
  expect(stdout).toContain('libgstreamer-1.0.so');
});
