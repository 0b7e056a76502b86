import { builtFolder } from './bundle.js';

export default async function buildOnce() {
  await builtFolder();
}
