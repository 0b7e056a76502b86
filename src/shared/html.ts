// What the text of some HTML tells before it is parsed.

/** Whether the HTML is a document with a head of its own, even an empty one. */
export function isWholePage(html: string): boolean {
  return /<(!doctype|html|head)[\s>]/i.test(html);
}

/** Whether the HTML is only content, without even a `<body>` around it. */
export function isBarePiece(html: string): boolean {
  return !isWholePage(html) && !/<body[\s>]/i.test(html);
}

/** Whether the HTML may declare shadow roots. Where it cannot, nobody need search for them. */
export function declaresShadowRoots(html: string): boolean {
  return /shadowrootmode/i.test(html);
}
