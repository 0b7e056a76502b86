import { assemble } from './assemble';
import * as features from './features';

export type * from './types';

export default assemble(Object.values(features));
