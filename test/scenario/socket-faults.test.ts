import { describe, expect, test } from 'vitest';
import { expectFailure, play, playWell } from './play.js';

const address = 'http://127.0.0.1:$(http_server_port)';
const corrupt = (fields) => `corrupt-socket-recv, port="$(http_server_port)", ${fields}`;

/** More than the system buffers, so that a paused pipeline has not read it all. */
const fetching = (actions) => ({
  pipeline: `souphttpsrc name=source retries=1 ! fakesink name=sink`,
  files: { 'site/noise': Buffer.alloc(1 << 22) },
  meta: 'handles-states=true',
  actions: [
    'start-http-server, working-directory="$(test_dir)/site"',
    `set-properties, source::location="${address}/noise"`,
    ...actions,
  ],
});

describe.skipIf(process.platform !== 'linux')('corrupt-socket-recv', () => {
  const whileFlowing = (fields) => ['pause', corrupt(`${fields}, non-blocking=true`), 'play'];

  test('a source that loses its connection makes a new request', async () => {
    const body = JSON.stringify('{"path": "/noise", "status_code": 503}');
    const refuse = `http-request, uri="${address}/admin/status-rules", method=PUT, body=${body}`;
    await playWell(fetching(['pause', refuse, 'play']));
    const broken = fetching(whileFlowing('errno=ECONNRESET').toSpliced(1, 0, refuse));
    await expectFailure(broken, /Service Unavailable/, 'runtime::error-on-bus');
  });

  test('the next action starts once the read has failed', async () => {
    const parts = fetching(['play', corrupt('errno=ECONNRESET'), 'stop']);
    await playWell({ ...parts, pipeline: parts.pipeline.replace('!', '! identity sleep-time=50000 !') });
  });

  test('the element sees the chosen error, on a port of its own too', async () => {
    const { said, criticals } = await play({
      pipeline: 'udpsrc name=source address=127.0.0.1 port=0 ! fakesink async=false',
      files: { 'send.cjs': sending },
      args: ['--require', 'send.cjs'],
      meta: 'handles-states=true',
      actions: ['pause', 'send', 'play'],
    });
    expect(said).toMatch(/Software caused connection abort/);
    expect(criticals).not.toContain('scenario::not-ended');
  });

  test('the test fails if fewer reads failed than it asked for', async () => {
    const parts = fetching(whileFlowing('errno=ECONNRESET, times=1000000'));
    await expectFailure(parts, /corrupt-socket-recv/, 'scenario::not-ended');
  });

  test('other ports are left alone, and a wait for them does not pass', async () => {
    const { criticals } = await play(fetching(['play', 'corrupt-socket-recv, port=1, errno=ECONNRESET']));
    expect(criticals).toEqual(['scenario::not-ended']);
  });
});

/** Sends a datagram to the port that the source has bound, and lets the read of it fail. */
const sending = `module.exports = {
  name: 'send',
  async run(_, context) {
    const port = await context.element('source').get('port');
    await context.run('corrupt-socket-recv, errno=ECONNABORTED, non-blocking=true, port=' + port);
    const socket = require('node:dgram').createSocket('udp4');
    await new Promise((done) => socket.bind(0, '127.0.0.1', () => socket.send('ping', port, '127.0.0.1', done)));
    socket.close();
  },
};`;
