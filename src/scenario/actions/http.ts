import { statSync } from 'node:fs';
import path from 'node:path';
import { currentProcess } from '../../host/test-process.js';
import { defineAction, type ActionContext } from '../define-action.js';

/** The variable that gets the port of the next server. */
function portVariable(isTaken: (name: string) => boolean): string {
  let name = 'http_server_port';
  for (let count = 1; isTaken(name); count++) name = `http_server_port_${count}`;
  return name;
}

async function serve(
  { 'working-directory': written }: { readonly 'working-directory': string },
  context: ActionContext,
): Promise<void> {
  const { scenario } = context;
  const folder = path.resolve(written);
  const { startServer } = await import('../http/server.js');
  const server = await startServer(folder);
  // The server outlives the scenario: closing it before the pipeline has stopped would make the source post an error.
  currentProcess().atEnd(server.close);
  context.setVariable(
    portVariable((name) => scenario.variables.get(name) !== undefined),
    server.port,
  );
  // The server starts ahead of other actions, and one of those may create the folder.
  scenario.atEnd(() => {
    if (!server.hasServed() && !statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      context.fail(`There is no folder ${folder}. Start working-directory with $(test_dir).`);
  });
}

const startHttpServer = defineAction({
  name: 'start-http-server',
  description:
    'Serves the files of a folder on 127.0.0.1 until the test ends, and defines $(http_server_port). Further servers define $(http_server_port_1) and so on.',
  parameters: {
    'working-directory': { type: 'string', required: true, description: 'The folder to serve.' },
    'no-pipe': { type: 'boolean', description: 'Has no effect: the server prints nothing.' },
  },
  defines: portVariable,
  run: serve,
  // A set-property that needs the port runs before the pipeline starts.
  runEarly: serve,
});

const shortened = (text: string): string => (text.length > 500 ? `${text.slice(0, 500)}...` : text);

const httpRequest = defineAction({
  name: 'http-request',
  description: 'Sends an HTTP request, and waits for the answer. Its status must be from 200 to 299.',
  parameters: {
    uri: { type: 'string', required: true, description: 'Where it goes.' },
    method: { type: 'string', required: true, description: 'Such as GET or PUT.' },
    body: { type: 'string', description: 'The text to send.' },
    headers: { type: 'string', description: 'The Content-Type of that text. application/json by default.' },
    'expected-response': { type: 'string', description: 'The text that the answer must be, exactly.' },
  },
  async run({ uri, method, body, headers = 'application/json', 'expected-response': expected }, context) {
    const { sendRequest } = await import('../http/request.js');
    const ending = new AbortController();
    context.scenario.atEnd(() => ending.abort());
    const answer = await sendRequest({
      uri,
      method,
      body,
      contentType: headers,
      signal: ending.signal,
    }).catch((error: unknown) => {
      if (!ending.signal.aborted) throw error;
    });
    if (!answer) return;
    const answered = `${method} ${uri} was answered with`;
    if (answer.status < 200 || answer.status > 299)
      throw new Error(`${answered} the status ${answer.status}. ${shortened(answer.body)}`.trim());
    if (expected !== undefined && answer.body !== expected)
      throw new Error(`${answered} '${shortened(answer.body)}', and not '${expected}'.`);
  },
});

export const httpActions = [startHttpServer, httpRequest];
