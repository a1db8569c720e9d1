// `node slow-link.js MILLISECONDS COMMAND...` passes bytes to and from a command, and adds that time to each round trip.
import { spawn } from 'node:child_process';

const [milliseconds, command, ...args] = process.argv.slice(2);
const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });

// All of it in one direction, since each timer comes a little late.
child.stdout.pipe(process.stdout);
process.stdin.on('data', (bytes) => setTimeout(() => child.stdin.write(bytes), Number(milliseconds)));
process.stdin.on('end', () => setTimeout(() => child.stdin.end(), Number(milliseconds)));
child.on('close', (code) => process.exit(code ?? 1));
