import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { everyOutcome, hostileSuite, mismatch, report, result, suite } from './suites.js';

beforeEach(() => {
  for (const name of ['NO_COLOR', 'FORCE_COLOR', 'TERM', 'GITHUB_WORKSPACE']) vi.stubEnv(name, undefined);
});
afterEach(() => vi.unstubAllEnvs());

const escape = '\x1b';
const linesLike = (text, pattern) => text.split('\n').filter((line) => pattern.test(line));

test.each(['terminal', 'tap', 'junit', 'json', 'github'])('%s passes on no control character', (name) => {
  const text = report(name, hostileSuite);
  expect(text).toContain('forged');
  expect(text.match(/[^\P{Cc}\n]|\u202e/gu)).toBeNull();
});

describe('terminal', () => {
  test('piped: plain lines, the failures last, then what to type', () => {
    const text = report('terminal', everyOutcome);
    expect(linesLike(text, /^\S/).map((line) => line.replace(' (12 ms)', ''))).toEqual([
      'FAIL    failed.validatetest',
      'PASS    passed.validatetest',
      'SKIP    new.validatetest',
      'ERROR   error.validatetest',
      'TIMEOUT hung.validatetest',
      'FLAKY   flaky.validatetest',
      'Failures',
      'FAIL    failed.validatetest',
      'ERROR   error.validatetest',
      'TIMEOUT hung.validatetest',
      '2 passed, 1 skipped, 1 failed, 1 error, 1 timed out (1 flaky) in 1.5 s',
    ]);
    expect(text).toContain('The change starts in filter');
    expect(text).toContain('* 1 buffer missing, at 0:00:00.200');
    expect(text).toContain('error.validatetest:3: error: Unknown action.');
    expect(text.match(/validateflow .*/g)).toEqual([
      'validateflow review',
      'validateflow accept',
      'validateflow run failed.validatetest error.validatetest hung.validatetest',
      'validateflow stabilize flaky.validatetest',
      'validateflow run new.validatetest',
    ]);
    expect(text).not.toContain(escape);
  });

  test('the commands carry the logs folder, quoted for a shell', () => {
    const text = report('terminal', { ...everyOutcome, logsDirOption: "my 'logs'" });
    expect(text).toContain(String.raw`validateflow review --logs-dir 'my '\''logs'\'''`);
  });

  test('a terminal gets progress and colour, and NO_COLOR takes only the colour', () => {
    const onTerminal = () => report('terminal', everyOutcome, { isTTY: true, columns: 80 });
    expect(onTerminal()).toContain(`${escape}[32mPASS`);
    vi.stubEnv('NO_COLOR', '1');
    expect(onTerminal()).toMatch(/\[1\/6, 1 failed, \d+ s\] passed.validatetest/);
    expect(onTerminal().replaceAll(`${escape}[K`, '')).not.toContain(escape);
  });

  test('a pad that repeats the findings of one upstream is shown without its diff', () => {
    const text = report(
      'terminal',
      suite([result('a', 'failed', { flows: [mismatch('a:src'), mismatch('b:src')] })]),
    );
    expect([text.match(/1 buffer missing/g).length, text.match(/@@ -/g).length]).toEqual([2, 1]);
  });

  test('no line of a test passes for a line of the report', () => {
    expect(linesLike(report('terminal', hostileSuite), /^(ok|::|Bail)/)).toEqual([]);
  });
});

describe('tap', () => {
  const protocol = (run) => linesLike(report('tap', run), /^[^# ]/);

  test('a point for each test, and the plan', () => {
    expect(protocol(everyOutcome)).toEqual([
      'TAP version 13',
      'not ok 1 - failed.validatetest',
      'ok 2 - passed.validatetest',
      'ok 3 - new.validatetest # SKIP a:src: recorded new',
      'not ok 4 - error.validatetest',
      'not ok 5 - hung.validatetest',
      'ok 6 - flaky.validatetest',
      '1..6',
    ]);
  });

  test('an unfinished or failed run never reads as a success', () => {
    expect(
      protocol(suite([], { notRun: ['b'], messages: [{ level: 'error', text: 'Unused.' }] })).slice(1),
    ).toEqual(['not ok 1 - b (not run)', 'not ok 2 - the run as a whole', '1..2']);
  });

  test('hostile text adds no point and no directive', () => {
    const lines = protocol(hostileSuite);
    expect(lines).toEqual(['TAP version 13', expect.stringMatching(/^not ok 1 - /), '1..1']);
    expect(lines[1]).not.toMatch(/(?<!\\)#/);
  });
});

describe('github', () => {
  /** The lines that the runner obeys. */
  function commands(run) {
    const text = report('github', run);
    const [, word] = /^::stop-commands::(.+)\n/.exec(text);
    return text.split(`::${word}::\n`)[1].trimEnd().split('\n');
  }

  test('annotations point at the test, and at the line of the expectation', () => {
    expect(commands(everyOutcome).map((line) => line.split('::')[1])).toEqual([
      'error file=failed.validatetest,line=1,title=failed.validatetest',
      'error file=flows/expected,line=6,title=failed.validatetest',
      'error file=error.validatetest,line=3,title=error.validatetest',
      'error file=hung.validatetest,line=1,title=hung.validatetest',
      'warning file=flaky.validatetest,line=1,title=flaky.validatetest',
    ]);
  });

  test('hostile text adds no command and no property', () => {
    const lines = commands(hostileSuite);
    expect(lines).toHaveLength(3);
    for (const line of lines) expect(line).toMatch(/^::\w+ (file=[^,:]+,line=\d+,)?title=[^,:]+::.*%250A/);
  });
});

test('json gives the result back exactly', () => {
  for (const run of [everyOutcome, hostileSuite]) expect(JSON.parse(report('json', run))).toEqual(run);
});
