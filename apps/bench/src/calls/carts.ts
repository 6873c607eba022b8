import { randomBytes, randomInt } from 'node:crypto';

/** In bytes of JSON. */
export const SIZES = { '200 B': 200, '5 kB': 5000, '200 kB': 200_000 };
export type Size = keyof typeof SIZES;

const TITLES = ['Crème brûlée set', 'Walking boots', '緑茶 100 g', 'Größe M shirt', 'Desk lamp'];

const bytesOf = (value: unknown) => Buffer.byteLength(JSON.stringify(value));

const newItem = (index: number) => ({
  sku: randomBytes(4).toString('hex'),
  title: TITLES[index % TITLES.length]!,
  quantity: randomInt(1, 9),
  price: { amount: randomInt(100, 9999) / 100, currency: '€' },
  tags: ['new', 'sale'],
});

/** A shopping cart: nested, and not all ASCII. */
export function newCart(bytes: number) {
  const cart = { user: { id: randomInt(1e6), name: 'Zoë' }, items: [newItem(0)], note: '' };
  let room = bytes - bytesOf(cart);
  for (let item = newItem(1); bytesOf(item) < room; item = newItem(cart.items.length)) {
    cart.items.push(item);
    room -= bytesOf(item) + 1;
  }
  cart.note = 'x'.repeat(room);
  return cart;
}

export type Cart = ReturnType<typeof newCart>;
