import { create } from '../../shared/dom';
import { decodeEscapes } from '../../shared/url';
import type { Reply } from '../../session/types';

/** Saves the reply to an unsafe request, which cannot be asked for again. */
export function download(file: Blob, { headers, url }: Reply): void {
  const disposition = headers.get('content-disposition') ?? '';
  const [, encoded] = /filename\*\s*=\s*[\w-]*'[\w-]*'([^;\s]+)/i.exec(disposition) ?? [];
  const [, quoted, bare] = /filename\s*=\s*(?:"((?:\\.|[^"])*)"|([^;]+))/i.exec(disposition) ?? [];
  const name = encoded ?? quoted?.replace(/\\(.)/g, '$1') ?? bare?.trim() ?? url.pathname.split('/').pop() ?? '';
  const href = URL.createObjectURL(file);
  create('a', { href, download: decodeEscapes(name) || 'download' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
