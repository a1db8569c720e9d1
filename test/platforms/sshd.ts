// An sshd on the loopback address, with keys and a user of its own. To it, the project's folder is empty.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { commandLine, patiently } from '../support/device.js';
import { withMounts } from '../support/mounts.js';
import { cleanEnvironment, createProject, start } from '../support/project.js';
import { installed } from './installed.js';

const program = (name) => installed('openssh', 'bin', name);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** `home` is the folder of the user there, `host` the host in it, and `ssh` the words that lead there. */
export async function startSshd(exportedHost, hiddenFolder) {
  const home = createProject({ banner: 'Authorized use only\n' });
  const port = await freePort();
  for (const key of ['server-key', 'user-key'])
    execFileSync(program('ssh-keygen'), ['-q', '-t', 'ed25519', '-N', '', '-f', home.path(key)]);
  copyFileSync(exportedHost, home.path('host'));
  home.write('passwd', `tester:x:1000:1000::${home.dir}:/bin/sh\n`);
  home.write('known-hosts', `board ${home.read('server-key.pub')}`);
  home.write(
    'sshd-config',
    `ListenAddress 127.0.0.1:${port}
    HostKey ${home.path('server-key')}
    AuthorizedKeysFile ${home.path('user-key.pub')}
    AuthenticationMethods publickey
    Banner ${home.path('banner')}
    StrictModes no
    PidFile none\n`,
  );
  home.write(
    'ssh-config',
    `HostName 127.0.0.1
    Port ${port}
    User tester
    HostKeyAlias board
    UserKnownHostsFile ${home.path('known-hosts')}
    IdentityFile ${home.path('user-key')}
    IdentitiesOnly yes
    IdentityAgent none
    BatchMode yes\n`,
  );
  // As an ordinary user, sshd needs no account or folder of the system's.
  const [file, ...args] = withMounts(`mount --bind ${home.path('passwd')} /etc/passwd
    mount -t tmpfs none ${hiddenFolder}
    exec unshare --map-user=1000 --map-group=1000 "$@"`);
  const server = start(file, [...args, program('sshd'), '-D', '-e', '-f', home.path('sshd-config')], {
    env: cleanEnvironment(),
  });
  const stop = () => (server.child.kill(), once(server.child, 'exit'));
  onTestFinished(() => void server.child.kill());
  await expect
    .poll(() => server.child.exitCode !== null || /listening/.test(server.output.stderr), patiently)
    .toBe(true);
  expect(server.output.stderr).toContain('Server listening on 127.0.0.1');

  const ssh = [program('ssh'), '-F', home.path('ssh-config'), 'board'];
  const host = home.path('host');
  return { home, host, ssh, stop, command: commandLine([...ssh, `echo Welcome; exec ${host}`]) };
}
