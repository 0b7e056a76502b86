import { assemble } from './assemble';
import * as features from './features/all';

export type * from './types';

export default assemble(Object.values(features));
