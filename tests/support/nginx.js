// Runs nginx in a folder of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findNginx } from '../../scripts/programs.js';

const TEMPORARY = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];

/** For the `http` block: keeps nginx from writing outside its folder. */
export const NGINX_BASICS = `access_log off; ${TEMPORARY.map((name) => `${name}_temp_path ${name};`).join(' ')}`;

export async function runNginx(configuration) {
  const program = findNginx();
  if (!program) throw new Error('This test needs nginx. On Debian, install nginx-light.');

  const prefix = await mkdtemp(join(tmpdir(), 'spx-nginx-'));
  // Started by root, the workers run as another user.
  await chmod(prefix, 0o755);
  await writeFile(join(prefix, 'nginx.conf'), `${configuration}\ndaemon off;\npid nginx.pid;`);
  const nginx = spawn(program, ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });
  const exited = once(nginx, 'exit');
  // It writes this file once it listens.
  while (!existsSync(join(prefix, 'nginx.pid')) && nginx.exitCode === null) await sleep(10);
  if (nginx.exitCode !== null) throw new Error(`nginx ended with code ${nginx.exitCode}.`);
  return {
    async close() {
      nginx.kill();
      await exited;
      await rm(prefix, { recursive: true, force: true });
    },
  };
}
