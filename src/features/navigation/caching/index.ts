import type { Feature } from '../../../session';
import { obeyClearSiteData } from './clear-site-data';
import { Variants } from './variants';

/** Holds the cache of pages to `Vary` and `Clear-Site-Data`, as the browser holds its own. */
export const caching: Feature = {
  name: 'caching',
  start(kernel) {
    new Variants(kernel);
    obeyClearSiteData(kernel);
  },
};
