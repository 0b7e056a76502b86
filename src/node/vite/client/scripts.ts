/**
 * After a hot update Vite names the entry `/main.js?t=1700000000000`, which a visit would take for a new script and run
 * a second time. So each script keeps the address that it first had in this document.
 */
export function keepScriptAddresses(): void {
  const firstAddresses = new Map<string, string>();
  const restore = (page: Document, base: string | URL): void => {
    for (const script of page.querySelectorAll('script[type=module][src]')) {
      const written = script.getAttribute('src') ?? '';
      const address = new URL(written, base);
      const unstamped = address.href.replace(/\bt=\d{13}&?/, '').replace(/[?&]$/, '');
      const first = firstAddresses.get(unstamped) ?? address.href;
      firstAddresses.set(unstamped, first);
      if (first !== address.href) script.setAttribute('src', first);
    }
  };
  restore(document, document.baseURI);
  document.addEventListener('spx:before-swap', (event) => {
    const { newDocument, url } = (event as CustomEvent<{ newDocument: Document; url: URL }>).detail;
    restore(newDocument, url);
  });
}
