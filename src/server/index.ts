export { cutPage, type CutOptions } from './cut';
export { dropElements, expressDrop, type DropOptions } from './drop';
export { expressFragments } from './express';
export { honoFragments, withFragments } from './fetch';
export { expressPjax, type PjaxOptions } from './layout';
export type { FragmentsOptions } from './options';
export { html, trustedHtml, type Html } from './html';
export { acceptsMessage, message, messageResponse, sendMessage, type Message, type Target } from './messages';
export { expressStream, fetchStream, type Stream, type StreamOptions, type Subscribe } from './streams';
