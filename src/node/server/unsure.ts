/** Thrown where only a browser could tell how the page reads. The page then goes out whole. */
export class Unsure extends Error {}
