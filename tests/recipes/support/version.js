import { expect, test } from '../../support/index.js';
import { installed, textOf } from './recipe.js';

/** For a recipe whose library is locked in package-lock.json, and so is the same wherever the tests run. */
export function testVersion(page, title, packageName) {
  test('the recipe names the version that it runs on', () => {
    const [major, minor] = JSON.parse(installed(`${packageName}/package.json`)).version.split('.');
    expect(textOf(page)).toContain(`has run on ${title} ${major}.${minor},`);
  });
}
