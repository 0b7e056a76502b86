// What SPX's meanings add to the second stage.
export { components } from './components';
export { compat } from './feature';
