// The visitor's picture, which only they can see.
import { randomUUID } from 'node:crypto';
import express, { Router } from 'express5';
import sharp from 'sharp';
import { needsSignIn, noStore } from '../sessions.js';
import { renderAccount } from './account.js';

export const MAX_PICTURE_KB = 500;
const TOO_LARGE = `That file is too large. Choose one of at most ${MAX_PICTURE_KB} kB.`;

/** The bytes that a PNG and a JPEG begin with. No other file reaches the decoder. */
const SIGNATURES = ['89504e47', 'ffd8ff'];

export function pictureRoutes() {
  return Router().get('/picture', noStore, needsSignIn, show).post('/picture', save);
}

/** Middleware that makes `request.body` the fields of the picture's form. It must run before the token is checked. */
export function readUpload() {
  // The rest of the form needs some room too.
  const readBody = express.raw({ type: 'multipart/form-data', limit: MAX_PICTURE_KB * 1000 + 10_000 });
  return [noStore, needsSignIn, readBody, parseFields, refuseLargeBody];
}

async function parseFields(request, response, next) {
  const parsing = new Response(request.body, { headers: { 'content-type': request.get('content-type') } }).formData();
  request.body = Object.fromEntries(await parsing.catch(() => []));
  next();
}

function refuseLargeBody(error, request, response, next) {
  if (error.status === 413) refuse(response, TOO_LARGE);
  else next(error);
}

function refuse(response, message) {
  renderAccount(response.status(422), { errors: { picture: message } });
}

function show({ session: { picture } }, response) {
  if (picture) response.type('png').send(picture.bytes);
  else response.redirect(303, '/shop/account');
}

async function save({ body, session }, response) {
  const sent = Buffer.from((await body.picture?.arrayBuffer?.()) ?? []);
  if (sent.length > MAX_PICTURE_KB * 1000) return refuse(response, TOO_LARGE);
  const isPicture = SIGNATURES.some((signature) => sent.toString('hex', 0, 4).startsWith(signature));
  if (!isPicture) return refuse(response, 'That file is not a PNG or JPEG.');

  // Only decoding all of a picture tells whether it is whole.
  const portrait = sharp(sent).autoOrient().resize(192, 192).png();
  const bytes = await portrait.toBuffer().catch(() => undefined);
  if (!bytes) return refuse(response, 'That picture is damaged. Choose another.');
  session.picture = { bytes, version: randomUUID() };
  response.redirect(303, '/shop/account');
}
