import { ROUTES } from './generated/routes.js';

export interface Route {
  /** Whether a request may be sent again when its outcome is unknown. */
  retry: 'safe' | 'with-key' | 'never';
  /** It needs no token and answers with new ones, so an expired token must not get in its way. */
  signsIn: boolean;
}

/** A path that this release does not know, such as a plugin's, is retried only when it is read. */
export function routeOf(method: string, path: string): Route {
  const segments = path.split('/');
  const matches = (template: string[]): boolean =>
    template.length === segments.length &&
    template.every((part, index) => part.startsWith('{') || part === segments[index]);
  const known = ROUTES.find((route) => route.method === method && matches(route.path.split('/')));
  return known ?? { retry: method === 'GET' ? 'safe' : 'never', signsIn: false };
}
