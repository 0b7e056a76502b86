// The catalogue: every shape in every glaze. Prices are in cents.

export const categories = [
  { id: 'vases', name: 'Vases' },
  { id: 'table', name: 'Table' },
  { id: 'tea', name: 'Tea' },
  { id: 'garden', name: 'Garden' },
];

export const glazes = [
  { id: 'cobalt', name: 'Cobalt', color: '#2d4f8e', wall: '#dde3ea', finish: 'A deep, glossy blue', extra: 600 },
  { id: 'ember', name: 'Ember', color: '#c2562f', wall: '#f3dfd0', finish: 'A warm iron red', extra: 400 },
  { id: 'celadon', name: 'Celadon', color: '#7fa792', wall: '#e1e8dc', finish: 'A soft, glassy green', extra: 500 },
  { id: 'honey', name: 'Honey', color: '#d9a033', wall: '#f4e9cd', finish: 'A clear amber', extra: 200 },
  { id: 'chalk', name: 'Chalk', color: '#f4efe6', wall: '#bba593', finish: 'A satin white', extra: 0 },
  { id: 'soot', name: 'Soot', color: '#37353a', wall: '#e4dfd8', finish: 'A matt black', extra: 300 },
];

/** What a shopper may call any of the products. */
const COMMON_KEYWORDS = 'pot pottery stoneware ceramic clay';

// `keywords` are a shopper's other words for a shape. Only the search reads them.
const shapes = [
  {
    id: 'moon-jar',
    name: 'moon jar',
    keywords: 'round flower',
    category: 'vases',
    price: 9200,
    height: 26,
    about: 'Two bowls, joined at the rim and coaxed into one. It needs no flowers, but takes a whole branch.',
  },
  {
    id: 'teapot',
    name: 'teapot',
    category: 'tea',
    price: 6800,
    height: 15,
    about: 'Four cups, a strainer behind the spout, and a lid that stays on to the last drop.',
  },
  {
    id: 'bottle',
    name: 'bottle',
    keywords: 'bud flower',
    category: 'vases',
    price: 4400,
    height: 30,
    about: 'A low belly and a narrow neck, which holds a single stem upright.',
  },
  {
    id: 'planter',
    name: 'planter',
    keywords: 'flowerpot',
    category: 'garden',
    price: 3600,
    height: 14,
    about: 'With a hole to drain and a saucer to catch. Bring your own plant.',
  },
  {
    id: 'jug',
    name: 'jug',
    keywords: 'pitcher carafe',
    category: 'table',
    price: 5200,
    height: 22,
    about: 'A litre and a half of water, with a sharp lip that pours clean.',
  },
  {
    id: 'bowl',
    name: 'bowl',
    keywords: 'dish soup',
    category: 'table',
    price: 2800,
    height: 10,
    about: 'Deep enough for noodles, on a tall foot that keeps your fingers cool.',
  },
  {
    id: 'amphora',
    name: 'amphora',
    keywords: 'urn flower',
    category: 'vases',
    price: 7800,
    height: 34,
    about: 'An old outline with high shoulders and two pulled handles. Good for tall grasses.',
  },
  {
    id: 'mug',
    name: 'mug',
    keywords: 'cup teacup coffee',
    category: 'tea',
    price: 2200,
    height: 9,
    about: 'Straight sides, a thin rim, and room in the handle for three fingers.',
  },
];

// The glazes shift by one with each round, so that neighbours in the list differ.
export const products = glazes.flatMap((_, round) =>
  shapes.map((shape, index) => {
    const glaze = glazes[(index + round) % glazes.length];
    const price = shape.price + glaze.extra;
    return { id: `${glaze.id}-${shape.id}`, name: `${glaze.name} ${shape.name}`, price, shape, glaze };
  }),
);

export const sorts = [
  { id: 'featured', name: 'Featured', compare: () => 0 },
  { id: 'low', name: 'Lowest price', compare: (a, b) => a.price - b.price },
  { id: 'high', name: 'Highest price', compare: (a, b) => b.price - a.price },
];

export function findProduct(id) {
  return products.find((product) => product.id === id);
}

function textOf({ name, shape, glaze }) {
  return [name, shape.category, shape.keywords, glaze.finish, COMMON_KEYWORDS].join(' ').toLowerCase();
}

export function searchProducts({ q, category, glaze, sort }) {
  // A word may match in part, so a plural can do without its ending.
  const words = q
    .toLowerCase()
    .split(/[\s,]+/)
    .map((word) => word.replace(/(?<=...)e?s$/, ''));
  return products
    .filter((product) => !category || product.shape.category === category)
    .filter((product) => !glaze || product.glaze.id === glaze)
    .filter((product) => words.every((word) => textOf(product).includes(word)))
    .sort((sorts.find(({ id }) => id === sort) ?? sorts[0]).compare);
}

export function formatPrice(cents) {
  return (cents / 100).toLocaleString('en', { style: 'currency', currency: 'EUR' }).replace('.00', '');
}
