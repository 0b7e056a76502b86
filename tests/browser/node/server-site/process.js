// The site as a process of its own. It reports its origin, and its log when asked.
import { startSite } from './apps.js';

const site = await startSite(process.argv[2], JSON.parse(process.argv[3]));
process.on('message', () => process.send(site.log));
process.on('disconnect', () => process.exit());
process.send(site.origin);
