// The page of each folder, such as /guide/: its pages, each with its headings.
import { escapeHtml } from '../markdown.js';
import { indexOf, SECTIONS } from '../navigation.js';

export const data = {
  sections: SECTIONS.filter(({ folder }) => indexOf(folder)),
  pagination: { data: 'sections', size: 1, alias: 'listed' },
  permalink: ({ listed }) => indexOf(listed.folder),
  eleventyComputed: { title: ({ listed }) => listed.title },
  eleventyExcludeFromCollections: true,
};

export function render({ collections, title }) {
  const { pages } = collections.navigation.find((section) => section.title === title);
  return `<h1>${escapeHtml(title)}</h1>\n<dl class="contents">${pages.map(entryOf).join('\n')}</dl>`;
}

function entryOf({ url, title, headings }) {
  const topics = headings.map(({ heading }) => escapeHtml(heading)).join(' · ');
  return `<dt><a href="${url}">${escapeHtml(title)}</a></dt><dd>${topics}</dd>`;
}
