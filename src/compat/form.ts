import { isSafe } from '../shared/forms';
import { checkValue } from '../shared/options';
import type { Page } from '../shared/page';
import { resolveAddress, type Address } from '../shared/url';
import type { FormOptions, Methods } from './types';

/** `spx.form(url, { method, data })`: sends the data as a form with these fields would. */
export async function sendData(spx: Methods, address: Address, given: FormOptions = {}): Promise<Page> {
  const { method = 'POST', data = {}, ...options } = given;
  checkValue('method', method, 'string');
  checkValue('data', data, 'object|string');
  const url = resolveAddress(address);
  const fields = toFields(data);
  const hasFiles = fields.some(([, value]) => value instanceof Blob);
  const query = new URLSearchParams(fields.map(([name, value]) => [name, value instanceof File ? value.name : value]));
  if (!isSafe(method)) {
    return spx.visit(url, { ...options, method, body: hasFiles ? toFormData(fields) : query });
  }
  const target = new URL(url);
  for (const [name, value] of query) target.searchParams.append(name, value);
  return spx.visit(target, { ...options, method });
}

type Field = [name: string, value: FormDataEntryValue];

function toFields(data: NonNullable<FormOptions['data']>): Field[] {
  if (data instanceof HTMLFormElement) return [...new FormData(data)];
  if (data instanceof FormData) return [...data];
  if (typeof data === 'string' || data instanceof URLSearchParams) return [...new URLSearchParams(data)];
  return Object.entries(data).flatMap(([name, values]) =>
    [values]
      .flat()
      .flatMap((value): Field[] => (value === null || value === undefined ? [] : [[name, toValue(value)]])),
  );
}

function toValue(value: unknown): FormDataEntryValue {
  if (value instanceof File) return value;
  if (value instanceof Blob) return new File([value], 'blob', { type: value.type });
  return value?.constructor === Object ? JSON.stringify(value) : String(value);
}

function toFormData(fields: Field[]): FormData {
  const data = new FormData();
  for (const [name, value] of fields) data.append(name, value);
  return data;
}
