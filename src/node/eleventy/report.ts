// Mistakes are found in the finished page, where each value is known. Here they are traced to the templates.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, normalize } from 'node:path';
import type { Directories } from './config';
import type { PageMistake } from './mistakes';

interface Paths {
  inputPath: string;
  outputPath: string;
}

interface Template {
  path: string;
  text: string;
}

const MOST_LISTED = 20;
const NOT_TEMPLATES = /\.(css|png|jpe?g|gif|webp|avif|ico|woff2?)$|node_modules/i;
const COMMENTS = /<!--.*?-->|\{#.*?#\}/gs;
const MARKDOWN_CODE = /^[ \t>]*(`{3,}|~{3,}).*?^[ \t>]*\1|(`+)[^`\n]+\2/gms;
/** A value that a template works out: `"{{ mode }}"`, `"${mode}"` or `"<%= mode %>"`. */
const COMPUTED_VALUE = String.raw`\s*=\s*["']?[^"'>]*(\{[{%]|\$\{|<%)`;

export function errorFor(mistakes: PageMistake[], paths: Paths, { includes, layouts }: Directories): Error {
  const files = new Set([normalize(paths.inputPath), ...filesIn(layouts), ...filesIn(includes)]);
  const templates = [...files].filter(isFile).map(readTemplate);
  const distinct = [...new Map(mistakes.map((mistake) => [mistake.written, mistake])).values()];
  const lines = distinct.slice(0, MOST_LISTED).flatMap((mistake) => {
    const places = placesOf(mistake, templates);
    const inOutput = `${normalize(paths.outputPath)}:${mistake.line} (made from ${normalize(paths.inputPath)})`;
    return (places.length ? places : [inOutput]).map((place) => `${place} ${mistake.message}`);
  });
  if (distinct.length > MOST_LISTED) lines.push(`and ${distinct.length - MOST_LISTED} more`);
  // Eleventy would print the stack, which only leads into this plugin.
  return Object.assign(new Error(lines.join('\n')), { stack: '' });
}

function filesIn(folder?: string): string[] {
  if (!folder || !existsSync(folder)) return [];
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => !NOT_TEMPLATES.test(name)).map((name) => join(folder, name));
}

/** A virtual template has a path, but no file. */
function isFile(path: string): boolean {
  return !!statSync(path, { throwIfNoEntry: false })?.isFile();
}

/** Blanks out the comments, and the code that Markdown only shows. */
function readTemplate(path: string): Template {
  const blank = (part: string): string => part.replace(/[^\n]/g, ' ');
  const source = readFileSync(path, 'utf8');
  const text = path.endsWith('.md') ? source.replace(MARKDOWN_CODE, blank) : source;
  return { path, text: text.replace(COMMENTS, blank) };
}

/** Each `file:line` that spells the attribute as the page does, or else each that computes its value. */
function placesOf({ attribute, written }: PageMistake, templates: Template[]): string[] {
  const literal = (text: string): string => text.replace(/[^\w\s]/g, '\\$&').replace(/\s+/g, '\\s+');
  const find = (pattern: string): string[] =>
    templates.flatMap(({ path, text }) => {
      const matches = [...text.matchAll(new RegExp(`(?<![\\w:@-])${pattern}`, 'gi'))].slice(0, MOST_LISTED);
      return matches.map(({ index }) => `${path}:${text.slice(0, index).split('\n').length}`);
    });
  const exact = find(`${literal(written)}(?![\\w:=-])`);
  return [...new Set(exact.length ? exact : find(literal(attribute) + COMPUTED_VALUE))];
}
