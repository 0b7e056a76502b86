// Compares today's types with the released ones. Members may be added; the compiler names each that is lost or changed.

type Fits<From, To> = 0 extends 1 & (From | To) ? false : [From] extends [To] ? true : false;

/** For what a program reads: the members that are gone, or give something that it does not expect. */
export type NoLongerGiven<Today, Released> = {
  [Key in keyof Released]-?: Key extends keyof Today
    ? Fits<Today[Key], Released[Key]> extends true
      ? never
      : Key
    : Key;
}[keyof Released];

/** For what a program passes in: the members that are gone, refuse a value that they took, or have become required. */
export type NoLongerTaken<Today, Released> =
  | NoLongerGiven<Released, Pick<Today, keyof Today & keyof Released>>
  | Exclude<keyof Released, keyof Today>
  | (Released extends Today ? never : 'a required member');

/** For what a program both reads and makes. */
export type Changed<Today, Released> = NoLongerGiven<Today, Released> | NoLongerTaken<Today, Released>;

/** Compiles only where no member is named. */
export type None<Members extends never> = Members;

// @ts-expect-error A member that is gone.
export type Gone = None<NoLongerGiven<{ a: string }, { a: string; b?: string }>>;
// @ts-expect-error A result that may now be missing.
export type Widened = None<NoLongerGiven<{ a?: string }, { a: string }>>;
// @ts-expect-error An option that takes less.
export type Narrowed = None<NoLongerTaken<{ a?: string }, { a?: string | number }>>;
// @ts-expect-error An option that must now be given.
export type Demanded = None<NoLongerTaken<{ a?: string; b: string }, { a?: string }>>;
// @ts-expect-error A member that has lost its type.
export type Untyped = None<NoLongerGiven<{ a: ReturnType<typeof JSON.parse> }, { a: string }>>;
