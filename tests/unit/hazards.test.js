import { expect, test } from 'vitest';
import { isLikelyToAct } from '../../src/shared/hazards';

const acts = (address) => isLikelyToAct(new URL(address, 'https://shop.example'));

test.each([
  '/post.php?post=5&_wpnonce=1a2b',
  '/?_ajax_nonce=1',
  '/?NONCE=1',
  '/?%5Fwp%6Eonce=1',
  '/confirm?token=abc',
  '/confirm?confirmation_token=abc',
  '/confirm?resetToken=abc',
  '/confirm?user[token]=abc',
  '/?csrfmiddlewaretoken=abc',
  '/?csrfKey=abc',
  '/?_xsrf=abc',
  '/verify?expires=1&signature=abc',
  '/file?X-Amz-Signature=abc',
  '/file?sig=abc',
  '/course?sesskey=abc',
  '/index.php?topic=1;hash=abc',
  '/index.php?task=x&0123456789abcdef0123456789abcdef=1',
  '/wishlist/index/form_key/abc/',
  '/post.php?action=trash',
  '/plugins.php?action=deactivate',
  '/discount/SPRING',
  '/fr-CA/discount/SPRING?redirect=/',
  '/?discount=SPRING',
  '/?apply_coupon=SPRING',
  '/cart/123:1,456:2',
  '/cart/update?updates[1]=0',
  '/checkouts/abc',
  '/?add_to_wishlist=5',
  '/users/sign_out',
  '/deleteAccount',
])('%s is likely to act', (address) => expect(acts(address)).toBe(true));

test.each([
  '/',
  '/cart',
  '/checkout',
  '/discounts',
  '/blog/discount/how-to',
  '/docs/token',
  '/search?q=token',
  '/search?q=nonce%3D1',
  '/?tokenizer=fast',
  '/?design=1&hashtag=a&announce=1',
  '/products?on_discount=1',
  '/post.php?post=5&action=edit',
  '/?q=%E0%A4%A',
])('%s is a plain page', (address) => expect(acts(address)).toBe(false));
