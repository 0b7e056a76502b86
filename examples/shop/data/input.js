// Reading what visitors send.

const MAX_LENGTH = 200;

/** The named fields of a query or body, each as trimmed text. One that is missing or repeated is empty. */
export function readFields(source, names) {
  const clean = (value) => (typeof value === 'string' ? value.trim().slice(0, MAX_LENGTH) : '');
  return Object.fromEntries(names.map((name) => [name, clean(source[name])]));
}

export function checkEmail(email) {
  if (!email) return 'Enter your email address.';
  if (!/^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(email)) return 'Enter an address like name@example.com.';
}

export const addressChecks = {
  name: (name) => !name && 'Enter the name for the parcel.',
  street: (street) => !street && 'Enter a street and number.',
  postcode: (postcode) => !/^[a-z\d][a-z\d -]{2,9}$/i.test(postcode) && 'Enter 3 to 10 letters or digits.',
  city: (city) => !city && 'Enter a town or city.',
};

/** Runs each field's check, which returns a message where the value is wrong. Returns the messages by field. */
export function validate(values, checks) {
  const results = Object.entries(checks).map(([name, check]) => [name, check(values[name])]);
  return Object.fromEntries(results.filter(([, message]) => message));
}
