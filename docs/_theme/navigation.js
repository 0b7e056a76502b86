import { posix } from 'node:path';
import { outlineOf } from './markdown.js';

/** The folders of the manual, each with the order of its pages. A page that is not named comes last in its folder. */
export const SECTIONS = [
  {
    title: 'Guide',
    folder: 'guide',
    order:
      'start dropin check navigation forms parts updating prefetch streaming scripts components patterns loading examples troubleshooting glossary',
  },
  {
    title: 'Reference',
    folder: 'reference',
    order:
      'options methods events directives components headers storage core plugins transitions actions frames router streams idiomorph server devtools testing compat',
  },
  {
    title: 'Recipes',
    folder: 'recipes',
    order:
      'forms infinite-scroll analytics third-party-scripts csp bootstrap alpine jquery vite eleventy rails django laravel wordpress shopify',
  },
  { title: 'Moving over', folder: 'moving', order: 'spx turbo swup jquery-pjax' },
  { title: 'About', folder: '.', order: 'limits benchmarks architecture' },
];

/** The address of the list of a folder's pages. The top folder has the start page instead. */
export const indexOf = (folder) => (folder === '.' ? undefined : `/${folder}/`);

/** The sections with their pages. Each page knows its neighbours in reading order. */
export function navigationOf(items) {
  const pages = items
    .filter(({ url }) => url !== '/')
    .map(({ url, inputPath, rawInput, fileSlug }) => {
      const folder = posix.dirname(posix.normalize(inputPath));
      if (!SECTIONS.some((section) => section.folder === folder)) {
        throw new Error(`${inputPath} is in a folder that _theme/navigation.js does not name.`);
      }
      const { title, sections } = outlineOf(rawInput, inputPath);
      return { url, folder, name: fileSlug, title, headings: sections.filter(({ tag }) => tag === 'h2') };
    });

  const sections = SECTIONS.map(({ title, folder, order }) => {
    const rank = ({ name }) => [...order.split(' '), name].indexOf(name);
    const own = pages.filter((page) => page.folder === folder).sort((a, b) => rank(a) - rank(b));
    return { title, url: indexOf(folder), pages: own };
  });
  sections
    .flatMap((section) => section.pages)
    .forEach((page, i, inOrder) => Object.assign(page, { previous: inOrder[i - 1], next: inOrder[i + 1] }));
  return sections;
}
