import { extname } from 'node:path';
import type { RequestHandler } from 'express';
import type { Theme } from '#core/theme/theme.js';

/** Serves the theme's `assets` under /theme. With the version that `asset_url` adds, a file may be kept for a year. */
export function serveAssets(theme: Theme): RequestHandler<{ name: string[] }> {
  return (request, response, next) => {
    const name = request.params.name.join('/');
    const asset = theme.asset(name);
    if (!asset) {
      next();
      return;
    }
    response.type(extname(name)).set({
      'Cache-Control': request.url.endsWith(`?v=${asset.version}`) ? 'public, max-age=31536000, immutable' : 'no-cache',
      ETag: `W/"${asset.version}"`,
      Vary: 'Accept-Encoding',
    });
    if (asset.gzipped && request.acceptsEncodings('gzip')) response.set('Content-Encoding', 'gzip').send(asset.gzipped);
    else response.send(asset.bytes);
  };
}
