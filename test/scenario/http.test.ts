import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/scenario/http/server.js';
import { createProject } from '../support/project.js';
import { expectFailure, play, playWell } from './play.js';

const address = 'http://127.0.0.1:$(http_server_port)';
const json = (value) => JSON.stringify(JSON.stringify(value));
const put = (path, body) => `http-request, uri="${address}${path}", method=PUT, body=${json(body)}`;
const start = 'start-http-server, working-directory="$(test_dir)/site"';
const fetchWords = `set-property, target-element-name=source, property-name=location, property-value="${address}/words.txt"`;
const fetching = (actions, parts = {}) => ({
  pipeline: 'souphttpsrc name=source retries=0 ! fakesink name=sink',
  flows: ['pad=sink:sink, buffers-checksum=raw-text, logged-fields="buffer={checksum}"'],
  files: { 'site/words.txt': 'north', 'other/words.txt': 'south' },
  meta: 'handles-states=true',
  actions: [start, fetchWords, ...actions],
  ...parts,
});

describe('in a scenario', () => {
  test('a pipeline gets its file from the server, also without handles-states', async () => {
    const { lines, test: result } = await playWell(fetching([], { meta: '' }));
    expect(lines).toContain('buffer: content=north');
    expect(result.issues).toEqual([]);
  });

  test('each further server has a variable of its own', async () => {
    await playWell(
      fetching([
        'start-http-server, working-directory="$(test_dir)/other"',
        'http-request, uri="http://127.0.0.1:$(http_server_port_1)/words.txt", method=GET, expected-response=south',
        `http-request, uri="${address}/words.txt", method=GET, expected-response=north`,
        'play',
      ]),
    );
  });

  test('a status rule makes the pipeline fail, and is counted', async () => {
    const count = json({ path: '/words.txt', count: 1 }).replace(/[:,]/g, '$& ');
    const issues = ['runtime::error-on-bus', 'scenario::execution-error, details="did not go to PLAYING"'];
    const expected = `expected-issues={${issues.map((id) => `[expected-issue, issue-id=${id}]`)}}`;
    const { said } = await playWell(
      fetching(
        [
          put('/admin/status-rules', { path: '/words.txt', status_code: 503 }),
          put('/admin/failure-counts/start', { path: '/words.txt' }),
          'play',
          `http-request, uri="${address}/admin/failure-counts/words.txt", method=GET, expected-response=${count}`,
          'stop',
        ],
        { meta: `handles-states=true, allow-errors=true, ignore-eos=true, ${expected}`, flows: [] },
      ),
    );
    expect(said).toMatch(/Service Unavailable/);
  });

  test('another answer, a status of failure and a bad address each fail the test', async () => {
    const actions = [
      `http-request, uri="${address}/words.txt", method=GET, expected-response=south`,
      `http-request, uri="${address}/none.txt", method=GET`,
      put('/admin/status-rules', { path: '/words.txt', status_code: 503, repaet: 2 }),
      'http-request, uri=words.txt, method=GET',
      'play',
    ];
    await expectFailure(
      fetching(actions),
      /'north', and not 'south'.*status 404. There is no file.*400.*no field "repaet".*is no HTTP address/s,
    );
  });

  test('a missing folder is named', async () => {
    await expectFailure(fetching(['play'], { files: {} }), /There is no folder .*site/);
  });

  test('the port of a server that is never started is found before anything runs', async () => {
    const { said, test: result } = await play(
      fetching(['http-request, uri="http://127.0.0.1:$(http_server_port_1)/", method=GET']),
    );
    expect([result.outcome, said]).toEqual(['error', expect.stringContaining('$(http_server_port_1)')]);
  });

  test("a user's own action of the same name takes its place", async () => {
    const own = "module.exports = { name: 'http-request', run: (_, { checkpoint }) => checkpoint('own') };";
    const parts = fetching(['http-request', 'play'], { args: ['--require', 'own.cjs'] });
    const { lines } = await playWell({ ...parts, files: { ...parts.files, 'own.cjs': own } });
    expect(lines).toContain('CHECKPOINT: own');
  });
});

describe('the server', () => {
  async function serving() {
    const project = createProject({ 'site/a b.mp4': '0123456789', 'site/empty': '', 'secret.txt': 'secret' });
    const { port, close } = await startServer(project.path('site'));
    onTestFinished(close);
    const ask = (path, options) => fetch(`http://127.0.0.1:${port}${path}`, options);
    const rule = (body) => ask('/admin/status-rules', { method: 'PUT', body: JSON.stringify(body) });
    return { port, ask, rule, status: async () => (await ask('/a%20b.mp4?x=1')).status };
  }

  test.skipIf(process.platform !== 'linux')('listens on the loopback address alone', async () => {
    const port = (await serving()).port.toString(16).toUpperCase().padStart(4, '0');
    const listening = readFileSync('/proc/net/tcp', 'utf8').match(new RegExp(`\\w+:${port} 0+:0+ 0A`, 'g'));
    expect(listening).toEqual([`0100007F:${port} 00000000:0000 0A`]);
  });

  test.for([
    ['bytes=2-4', 206, 'bytes 2-4/10', '234'],
    ['bytes=7-', 206, 'bytes 7-9/10', '789'],
    ['bytes=-2', 206, 'bytes 8-9/10', '89'],
    ['bytes=8-99', 206, 'bytes 8-9/10', '89'],
    ['bytes=10-', 416, 'bytes */10', '/a b.mp4 has only 10 bytes.'],
    ['nonsense', 200, null, '0123456789'],
  ])('answers the range %s', async ([range, ...expected]) => {
    const answer = await (await serving()).ask('/a%20b.mp4', { headers: { range } });
    expect([answer.status, answer.headers.get('content-range'), await answer.text()]).toEqual(expected);
  });

  test('answers HEAD, an empty file and a folder', async () => {
    const { ask } = await serving();
    const { headers } = await ask('/a%20b.mp4', { method: 'HEAD' });
    expect([headers.get('content-length'), headers.get('content-type')]).toEqual(['10', 'video/mp4']);
    expect([await (await ask('/empty')).text(), await (await ask('/')).text()]).toEqual([
      '',
      'a b.mp4\nempty',
    ]);
  });

  test.for(['/../secret.txt', '/%2e%2e%2fsecret.txt', '/%'])('keeps %s inside its folder', async (path) => {
    const { port } = await serving();
    const [answer] = await once(get({ host: '127.0.0.1', port, path }), 'response');
    expect(await text(answer)).toMatch(/There is no file|not a valid path/);
  });

  test('a rule ends after its repeats, after its time, or when it is deleted', async () => {
    const { ask, rule, status } = await serving();
    await rule({ path: '/a b.mp4', status_code: 503, repeat: 2 });
    expect([await status(), await status(), await status()]).toEqual([503, 503, 200]);
    await rule({ path: '/a b.mp4', status_code: 500, during: 1e-9 });
    expect(await status()).toBe(200);
    await rule({ path: '/a%20b.mp4', status_code: 500, during: 3600 });
    expect(await status()).toBe(500);
    expect((await ask('/admin/status-rules/%2Fa%20b.mp4', { method: 'DELETE' })).status).toBe(204);
    expect(await status()).toBe(200);
  });
});
