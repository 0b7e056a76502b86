// The address book. Each reply is the whole account page, from which spx takes a row or the dialog.
import { Router } from 'express5';
import { addressChecks, readFields, validate } from '../data/input.js';
import { needsSignIn, noStore } from '../sessions.js';
import { renderAccount } from './account.js';

export const MAX_ADDRESSES = 10;

export function addressRoutes() {
  return Router()
    .use('/addresses', noStore, needsSignIn)
    .get('/addresses/new', showNew)
    .post('/addresses/new', add)
    .post('/addresses/restore', restore)
    .get('/addresses/:id', findAddress, showEditor)
    .post('/addresses/:id', findAddress, save)
    .post('/addresses/:id/remove', findAddress, remove);
}

function findAddress(request, response, next) {
  request.address = request.session.addresses.find(({ id }) => String(id) === request.params.id);
  next(request.address ? undefined : 'route');
}

/** The address that was sent. Where it has mistakes, this answers with the form and gives nothing. */
function readAddress({ body }, response, editing) {
  const values = readFields(body, Object.keys(addressChecks));
  const errors = validate(values, addressChecks);
  if (!Object.keys(errors).length) return values;
  renderAccount(response.status(422), { editing, values, errors });
}

function isFull({ addresses }) {
  return addresses.length >= MAX_ADDRESSES;
}

/** Goes back to the account, with the focus on the element that has this id. */
function finish(response, focus) {
  response.locals.session.focus = focus;
  response.redirect(303, '/shop/account');
}

function showNew({ session }, response) {
  // A full book has no link to here, but a page from before may.
  if (isFull(session)) finish(response, 'book-full');
  else renderAccount(response, { editing: 'new', values: {} });
}

function add(request, response) {
  const { session } = request;
  const values = readAddress(request, response, 'new');
  if (!values) return;
  if (isFull(session)) return renderAccount(response.status(409), { editing: 'new', values });
  const id = ++session.lastAddressId;
  session.addresses.push({ ...values, id });
  // The new one may have taken its place.
  if (isFull(session)) session.removedAddress = undefined;
  finish(response, `edit-address-${id}`);
}

function showEditor({ address }, response) {
  renderAccount(response, { editing: address.id, values: address, errors: {} });
}

function save(request, response) {
  const values = readAddress(request, response, request.address.id);
  if (!values) return;
  Object.assign(request.address, values);
  finish(response, `edit-address-${request.address.id}`);
}

function remove({ session, address }, response) {
  session.addresses = session.addresses.filter((each) => each !== address);
  session.removedAddress = address;
  finish(response, 'undo-address');
}

function restore({ body, session }, response) {
  const address = session.removedAddress;
  // The button of an older page must not bring back another address than it names.
  if (address?.id !== Number(body.id)) return finish(response);
  session.addresses = [...session.addresses, address].sort((a, b) => a.id - b.id);
  session.removedAddress = undefined;
  finish(response, `edit-address-${address.id}`);
}
