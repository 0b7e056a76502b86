// nginx with a cache, on the loopback interface.
import { NGINX_BASICS, runNginx } from '../../../support/nginx.js';
import { freePort } from '../../../support/port.js';

const configuration = (port, origins, directives) => `
events {}
http {
  ${NGINX_BASICS}
  proxy_cache_path cache keys_zone=pages:1m;
  upstream site { ${origins.map((origin) => `server ${new URL(origin).host};`).join(' ')} }
  server {
    listen 127.0.0.1:${port};
    location / {
      proxy_pass http://site;
      proxy_http_version 1.1;
      proxy_cache pages;
      add_header X-Cache $upstream_cache_status;
      ${directives}
    }
  }
}`;

export async function startNginx(origins, directives = '') {
  const port = await freePort();
  const { close } = await runNginx(configuration(port, origins, directives));
  return { origin: `http://127.0.0.1:${port}`, close };
}
