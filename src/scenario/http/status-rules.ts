// The requests under /admin, by which a test makes the server fail. Paths and answers are gst-validate's.
import { HttpError } from './serve-file.js';

interface Rule {
  readonly status: number;
  readonly until: number;
  timesLeft: number;
}

export interface Answer {
  readonly status: number;
  readonly body?: string;
}

const rulesPath = '/admin/status-rules';
const countsPath = '/admin/failure-counts';

function readBody(text: string, known: readonly string[]): { path: string } & Record<string, unknown> {
  let body: Record<string, unknown> | null;
  try {
    body = JSON.parse(text) as typeof body;
  } catch {
    throw new HttpError(400, `The body must be JSON, such as {"path": "/clip.mp4"}, but is: ${text}`);
  }
  if (typeof body?.path !== 'string' || !body.path.startsWith('/'))
    throw new HttpError(400, 'The body needs a "path" that starts with a slash.');
  const unknown = Object.keys(body).find((name) => name !== 'path' && !known.includes(name));
  if (unknown)
    throw new HttpError(400, `The body has no field "${unknown}". Use: ${['path', ...known].join(', ')}.`);
  return { ...body, path: decodePath(body.path) };
}

export function decodePath(encoded: string): string {
  try {
    return decodeURIComponent(encoded);
  } catch {
    throw new HttpError(400, `${encoded} is not a valid path. Write a percent sign as %25.`);
  }
}

export class StatusRules {
  private readonly rules = new Map<string, Rule>();
  private readonly failureCounts = new Map<string, number>();

  /** The status that a rule forces on this request for a file, if any does. */
  force(path: string): number | undefined {
    const rule = this.rules.get(path);
    if (!rule || rule.timesLeft <= 0 || performance.now() >= rule.until) return undefined;
    rule.timesLeft--;
    const count = this.failureCounts.get(path);
    if (count !== undefined) this.failureCounts.set(path, count + 1);
    return rule.status;
  }

  /** Undefined if the request is not one of these. */
  administer(method: string | undefined, path: string, body: string): Answer | undefined {
    if (method === 'PUT' && path === rulesPath) return this.addRule(body);
    if (method === 'DELETE' && path.startsWith(`${rulesPath}/`))
      return this.removeRule(path.slice(rulesPath.length));
    if (method === 'GET' && path.startsWith(`${countsPath}/`))
      return this.count(path.slice(countsPath.length));
    if (method !== 'PUT' || path !== `${countsPath}/start`) return undefined;
    this.failureCounts.set(readBody(body, []).path, 0);
    return { status: 201, body: '{"status": "started"}' };
  }

  private addRule(text: string): Answer {
    const body = readBody(text, ['status_code', 'repeat', 'during']);
    const [status, repeat, seconds] = [body.status_code, body.repeat ?? 0, body.during ?? Infinity].map(
      Number,
    ) as [number, number, number];
    if (!Number.isInteger(status) || status < 200 || status > 599)
      throw new HttpError(400, 'The body needs a "status_code" from 200 to 599.');
    if (!Number.isInteger(repeat) || !(seconds > 0))
      throw new HttpError(400, '"repeat" must be a whole number, and "during" a number of seconds above 0.');
    const until = performance.now() + seconds * 1000;
    this.rules.set(body.path, { status, until, timesLeft: repeat > 0 ? repeat : Infinity });
    return { status: 201, body: '{"status": "created"}' };
  }

  private removeRule(written: string): Answer {
    // The path may come with its own slash, as in /admin/status-rules/%2Fclip.mp4.
    const path = written.replace(/^\/+/, '/');
    if (!this.rules.delete(path)) throw new HttpError(404, `There is no rule for ${path}.`);
    return { status: 204 };
  }

  private count(written: string): Answer {
    const path = written.replace(/^\/+/, '/');
    const count = this.failureCounts.get(path);
    if (count === undefined)
      throw new HttpError(
        404,
        `The failures of ${path} are not counted. PUT it to ${countsPath}/start first.`,
      );
    // Tests compare the answer as text, so the spaces matter.
    return { status: 200, body: `{"path": ${JSON.stringify(path)}, "count": ${count}}` };
  }
}
