export { ServerCopy as Twins } from './server-copy';
