// An application in a temporary folder, with the programs that serve it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { freePort } from '../../support/port.js';
import { forwardTo } from './forward.js';
import { filesOf } from './recipe.js';

const START_LIMIT = 60_000;

async function isListening(address) {
  const socket = connect(address);
  const connected = await once(socket, 'connect').catch(() => false);
  socket.destroy();
  return Boolean(connected);
}

export class App {
  folder = mkdtempSync(join(tmpdir(), 'spx-recipe-'));
  /** What its servers have printed. */
  output = '';
  /** The framework and its version, which `setUp` finds out. */
  version = '';
  #servers = [];
  #port;

  /** Puts together the folder `base`, `apps/NAME` and the recipe's files, and has `setUp` start them. */
  static async start(name, setUp, base) {
    const app = new App();
    try {
      // Debian links some of a package's files to those of other packages.
      if (base) await app.run('cp', '--recursive', '--dereference', `${base}/.`, '.');
      cpSync(join(import.meta.dirname, '../apps', name), app.folder, { recursive: true });
      app.write(filesOf(name));
      await setUp(app);
      return app;
    } catch (error) {
      await app.close();
      throw error;
    }
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), content);
    }
  }

  /** Runs a command to its end, and resolves to what it printed. */
  async run(program, ...args) {
    const { stdout } = await promisify(execFile)(program, args, { cwd: this.folder });
    return stdout.trim();
  }

  /** Starts a server, and waits until it listens at `address`. */
  async launch(address, program, ...args) {
    const server = spawn(program, args, { cwd: this.folder, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (this.output += text));
    await once(server, 'spawn');
    this.#servers.push({ server, exited: once(server, 'exit') });
    for (const deadline = Date.now() + START_LIMIT; !(await isListening(address)); await sleep(50)) {
      if (server.exitCode !== null || Date.now() > deadline)
        throw new Error(`${program} did not start.\n${this.output}`);
    }
  }

  /** Starts the web server. `commandFor` gets a free loopback address, as `host:port`. */
  async serve(commandFor) {
    this.#port = await freePort();
    await this.launch({ host: '127.0.0.1', port: this.#port }, ...commandFor(`127.0.0.1:${this.#port}`));
  }

  /** A route for the test's site, which counts each request and passes it on to the application. */
  route = async (request) => {
    const reply = await forwardTo(this.#port, request);
    if (reply.status >= 500) throw new Error(`Status ${reply.status}. The server printed:\n${this.output}`);
    return reply;
  };

  async close() {
    for (const { server, exited } of this.#servers.toReversed()) {
      server.kill('SIGKILL');
      await exited;
    }
    rmSync(this.folder, { recursive: true, force: true });
  }
}
