import { Components, type Renumbering } from './reconcile';

/** Components that mount before the code for morphs has come. */
export class EarlyComponents extends Components {
  /** The slots of the first page, until that code gives them their records. */
  firstPass: Renumbering | undefined;

  override renumber = (renumbering: Renumbering): void => {
    this.firstPass ??= renumbering;
  };
}
