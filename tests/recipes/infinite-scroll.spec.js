import { expect, layout, spacer, test } from '../support/index.js';
import { codeUnder } from './support/recipe.js';

test('the next page is appended when its link comes into view', async ({ site, tab, page }) => {
  const [list] = codeUnder('infinite-scroll', 'Infinite scroll');
  const [listener] = codeUnder('infinite-scroll', 'Variations');
  site.boot(`spx({ fragments: ['main'] }); const layOutGrid = () => (document.title += '!'); ${listener}`).serve({
    '/posts': layout({ title: 'Posts', main: spacer() + list.replace('…', 'One') }),
    '/posts?page=2': layout({ main: '<ul id="posts"><li>Two</li></ul>' }),
  });
  await tab.open('/posts');
  expect(site.hits('/posts?page=2')).toHaveLength(0);
  await tab.scroll(4000);
  await expect(page.locator('li')).toHaveText(['One', 'Two']);
  await expect(page.locator('#more')).toHaveCount(0);
  await expect(page).toHaveTitle('Posts!');
  expect(page.url()).toBe(site.url('/posts'));
  expect(site.hits('/posts?page=2')).toHaveLength(1);
  expect(tab).toHaveStayed();
});
