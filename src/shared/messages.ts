/** The media type of a reply that is a message. It is Turbo's, so that a back end written for Turbo works. */
export const MESSAGE_TYPE = 'text/vnd.turbo-stream.html';
