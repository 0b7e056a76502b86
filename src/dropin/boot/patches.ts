import { Activity } from './activity';
import { Baseline } from './baseline';
import { Callers } from './callers';
import { Definitions } from './definitions';
import { FirstPage } from './first-page';
import { Listeners } from './listeners';
import { watchObjects } from './objects';
import { watchTimers } from './timers';

/** All that must be in place before any script of the page runs. It only takes notes: `pages/` acts on them. */
export class Patches {
  readonly first = new FirstPage();
  readonly callers = new Callers();
  readonly activity = new Activity(this.callers);
  readonly definitions = new Definitions(this.callers);
  readonly baseline: Baseline;

  constructor() {
    new Listeners(this.activity);
    watchTimers(this.activity);
    watchObjects(this.activity);
    // Last, so that our own patches count as the browser's.
    this.baseline = new Baseline();
  }
}
