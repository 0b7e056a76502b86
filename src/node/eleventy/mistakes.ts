import type { MarkupRules, Mistake } from '../../mistakes/rules';
import { attributesOf, elementsIn, type Tree } from '../elements';

export interface PageMistake extends Mistake {
  /** The attribute with its value, as the page spells it. */
  written: string;
  /** In the finished page. */
  line: number;
}

export function mistakesIn(tree: Tree, html: string, rules: MarkupRules): PageMistake[] {
  const elements = elementsIn(tree, (element) => !rules.hidesContent(attributesOf(element)));
  return [...elements].flatMap((element) =>
    rules.check(attributesOf(element)).map((mistake) => {
      const place = element.sourceCodeLocation?.attrs?.[mistake.attribute];
      const written = place ? html.slice(place.startOffset, place.endOffset) : mistake.attribute;
      return { ...mistake, written, line: place?.startLine ?? 1 };
    }),
  );
}
