import { Catalog } from './catalog';
import { Failures } from './failures';
import { Globals } from './globals';
import { Lifecycle } from './lifecycle';
import { Activity } from './watch/activity';
import { Callers } from './watch/callers';
import { Definitions } from './watch/elements';
import { Listeners } from './watch/listeners';
import { watchObjects } from './watch/objects';
import { Reach } from './watch/reach';
import { watchTimers } from './watch/timers';
import { Writes } from './watch/writes';

/** Everything that watches or changes the browser's globals. It is made once, before any script of the page runs. */
export class Patches {
  readonly lifecycle = new Lifecycle();
  readonly failures = new Failures();
  readonly callers = new Callers();
  readonly activity = new Activity(this.callers);
  // The first page's scripts are read only once the browser is idle.
  readonly reach = new Reach(this.callers, () => !this.lifecycle.hasBegun || this.catalog.hasModuleLoader);
  readonly definitions = new Definitions((name) => this.failures.report(`<${name}> is defined in another way`));
  readonly writes = new Writes(
    () => this.lifecycle.hasBegun,
    () => this.failures.report('a script calls document.write out of turn'),
  );
  readonly catalog = new Catalog();
  readonly globals: Globals;

  constructor() {
    new Listeners(this.activity, (event) => this.lifecycle.isStaged(event)).watch();
    watchTimers(this.activity);
    watchObjects(this.activity, this.reach);
    // Last, so that our own patches count as the browser's.
    this.globals = new Globals();
  }
}
