import { assemble } from '../boot/spx';
import { FEATURES, loadNavigation } from '../features/list';

export type * from './types';

export default assemble({ features: FEATURES, loadNavigation });
