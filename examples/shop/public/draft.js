import spx from '/dist/spx.min.js';

/** Tells the server what the checkout holds, so that it is still filled in when the visitor returns. */
export class Draft extends spx.Component({ name: 'draft' }) {
  save() {
    // A beacon is sent even if the page is left, and its failure interrupts nobody.
    navigator.sendBeacon('/shop/checkout/draft', new URLSearchParams(new FormData(this.view)));
  }
}
