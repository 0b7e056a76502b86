// The address book. Each reply is the whole account page, from which spx takes a row or the dialog.
import { Router } from 'express5';
import { addressChecks, readFields, validate } from '../data/input.js';
import { needsSignIn, noStore } from '../sessions.js';
import { renderAccount } from './account.js';
import { showProblem } from './problems.js';

const MAX_ADDRESSES = 10;

export function addressRoutes() {
  return Router()
    .use('/addresses', noStore, needsSignIn)
    .get('/addresses/new', (request, response) => renderAccount(response, { editing: 'new', values: {}, errors: {} }))
    .post('/addresses/new', add)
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

function add(request, response) {
  const { session } = request;
  if (session.addresses.length >= MAX_ADDRESSES) {
    return showProblem(response, 409, 'The address book is full', 'Remove an address first.');
  }
  const values = readAddress(request, response, 'new');
  if (!values) return;
  session.addresses.push({ ...values, id: ++session.lastAddressId });
  response.redirect(303, '/shop/account');
}

function showEditor({ address }, response) {
  renderAccount(response, { editing: address.id, values: address, errors: {} });
}

function save(request, response) {
  const values = readAddress(request, response, request.address.id);
  if (!values) return;
  Object.assign(request.address, values);
  response.redirect(303, '/shop/account');
}

function remove({ session, address }, response) {
  session.addresses = session.addresses.filter((each) => each !== address);
  response.redirect(303, '/shop/account');
}
