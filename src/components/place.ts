import type { Row } from '../shared/record';
import type { Bind } from './binds';

export interface RowRecord {
  row: Row;
  /** The row's keys and addresses as one text, which is quick to compare. */
  digest: string;
}

/** The rows of a long list as a swap brought them. */
export interface Reading {
  /** All of the body, before any component mounted. */
  markup: string;
  records(): RowRecord[];
}

/** The row of a component, among those of its `series`. */
export interface InRow extends RowRecord {
  series: unknown;
  reading?: Reading;
  /** Where its frame had got it from. */
  address?: string;
}

/** One name in an element's `spx-component`, as the instance that mounts there sees it. */
export interface Place {
  view: HTMLElement;
  /** The name as written. */
  name: string;
  /** The name, normalized: the key of its class in the registry. */
  classKey: string;
  alias: string | undefined;
  /** What directives may call it, normalized. A missing alias or id is empty. */
  names: [classKey: string, alias: string, id: string];
  binds: Bind[];
  /** Whether its markup was news from the server. Undefined where a script added it. */
  fresh?: boolean;
  /** True from just before `onmount` until `unmount`. */
  mounted?: boolean;
  /** Whether it owns a node outside its element. */
  reachesOut?: boolean;
}
