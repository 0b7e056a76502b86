// The visitor's picture, which only they can see.
import { randomUUID } from 'node:crypto';
import express, { Router } from 'express5';
import { needsSignIn, noStore } from '../sessions.js';
import { renderAccount } from './account.js';

const MAX_BYTES = 500_000;

/** The types that are taken, by the bytes that such a file begins with. */
const SIGNATURES = { 'image/png': '89504e47', 'image/jpeg': 'ffd8ff' };

export function pictureRoutes() {
  return Router().use('/picture', noStore, needsSignIn).get('/picture', show).post('/picture', save);
}

/** Middleware that makes `request.body` the fields of the picture's form. It must run before the token is checked. */
export function readUpload() {
  return [express.raw({ type: 'multipart/form-data', limit: '10mb' }), parseFields];
}

async function parseFields(request, response, next) {
  const parsing = new Response(request.body, { headers: { 'content-type': request.get('content-type') } }).formData();
  request.body = Object.fromEntries(await parsing.catch(() => []));
  next();
}

function show({ session: { picture } }, response) {
  if (picture) response.type(picture.type).send(picture.bytes);
  else response.redirect(303, '/shop/account');
}

async function save({ body, session }, response) {
  const bytes = Buffer.from((await body.picture?.arrayBuffer?.()) ?? []);
  const type = Object.keys(SIGNATURES).find((each) => bytes.toString('hex', 0, 4).startsWith(SIGNATURES[each]));
  if (!type || bytes.length > MAX_BYTES) {
    return renderAccount(response.status(422), { errors: { picture: 'Choose a PNG or JPEG of at most 500 kB.' } });
  }
  session.picture = { type, bytes, version: randomUUID() };
  response.redirect(303, '/shop/account');
}
