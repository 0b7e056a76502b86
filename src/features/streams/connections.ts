import type { Kernel } from '../../session';
import { Connection } from './connection';
import type { Inbox } from './inbox';

/** One connection for each address that the page listens to. */
export class Connections {
  readonly #kernel: Kernel;
  readonly #inbox: Inbox;
  readonly #byAddress = new Map<string, Connection>();

  constructor(kernel: Kernel, inbox: Inbox) {
    this.#kernel = kernel;
    this.#inbox = inbox;
  }

  listenTo(addresses: Set<string>): void {
    for (const [address, connection] of this.#byAddress) {
      if (addresses.has(address)) continue;
      connection.close();
      this.#byAddress.delete(address);
    }
    for (const address of addresses) {
      if (!this.#byAddress.has(address)) {
        this.#byAddress.set(address, new Connection(address, this.#inbox, this.#kernel));
      }
    }
  }

  /** Opens each anew, with the cookies of this moment. */
  reopen(): void {
    const addresses = new Set(this.#byAddress.keys());
    this.listenTo(new Set());
    this.listenTo(addresses);
  }

  catchUp(): void {
    for (const connection of this.#byAddress.values()) connection.catchUp();
  }
}
