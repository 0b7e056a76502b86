// The script that starts the library, and how it gets into a page.

/** The source of the boot module, from options, a function of `spx`, or code that uses `spx`. */
export function bootModule(boot, args) {
  // `settle` has to find the library also where the options give it no global.
  const imports = `import spx from '/_spx/index.js'; window[Symbol.for('test.library')] = spx;`;
  if (typeof boot === 'string') return `${imports}\n${boot}`;
  if (typeof boot !== 'function') return `${imports}\nspx(${JSON.stringify(boot)});`;
  // The load event does not wait for an async function, so the flag tells `settle` to.
  return `${imports}
window.testIsBooting = true;
try { await (${boot})(spx, ...${JSON.stringify(args)}); } finally { window.testIsBooting = false; }`;
}

/** Adds scripts at the start of the head. Works on bytes, so that a page keeps its encoding. */
export function withScripts(bytes, scripts, policy = '') {
  const html = bytes.toString('latin1');
  const anchor = /<head(\s[^>]*)?>/i.exec(html) ?? /<html(\s[^>]*)?>/i.exec(html) ?? /<!doctype[^>]*>/i.exec(html);
  if (!anchor) return bytes;
  const nonce = /script-src[^;]*'nonce-([^']+)'/.exec(policy)?.[1] ?? /'nonce-([^']+)'/.exec(policy)?.[1];
  const tags = scripts.map((attributes) => `<script ${attributes}${nonce ? ` nonce="${nonce}"` : ''}></script>`);
  const at = anchor.index + anchor[0].length;
  return Buffer.from(html.slice(0, at) + tags.join('') + html.slice(at), 'latin1');
}
