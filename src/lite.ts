import { createSpx } from './create';
import * as features from './features/essential';

export default createSpx(Object.values(features));
