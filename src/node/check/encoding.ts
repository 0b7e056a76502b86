// Files that are not UTF-8, as PowerShell and older editors write them.
import { isUtf8 } from 'node:buffer';
import { CheckError } from './errors';

/** By its byte order mark, or by the zero beside its first letter. */
export function isUtf16([first, second]: Buffer): boolean {
  const isMarked = (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
  return isMarked || (second !== undefined && (first === 0) !== (second === 0));
}

/** The text, without a byte order mark. `subject` names the file in the error. */
export function decode(bytes: Buffer, subject: string): string {
  if (isUtf16(bytes)) throw new CheckError(`${subject} is encoded as UTF-16. Save it as UTF-8.`);
  return new TextDecoder().decode(bytes);
}

/** For a file in which one wrong letter would change an address. */
export function refuseOtherEncoding(bytes: Buffer, subject: string): void {
  if (!isUtf8(bytes)) throw new CheckError(`${subject} is in another encoding than UTF-8. Save it as UTF-8.`);
}
