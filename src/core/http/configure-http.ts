import type { NestExpressApplication } from '@nestjs/platform-express';
import { type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { NextFunction, Request, Response } from 'express';
import { RequestContext } from '#core/access/request-context.js';
import { Settings } from '#core/config/settings.js';
import { Logger } from '#core/telemetry/logger.js';
import { answerClientErrors } from './client-errors.js';
import { drainUnreadBodies } from './lingering-close.js';
import { LoadShedder } from './load-shedder.js';
import { API_PREFIX } from './location.interceptor.js';
import { buildDocument, methodsAt } from './openapi/document.js';
import { ProblemFilter } from './problem.filter.js';
import { parseQueryString } from './query-string.js';
import { RequestLog } from './request-log.js';

export function mountRoutes(app: NestExpressApplication): void {
  app.setGlobalPrefix(API_PREFIX, { exclude: ['health', 'health/ready', 'metrics'] });
}

/** Everything that a request meets before and after Nest's own pipeline. */
export function configureHttp(app: NestExpressApplication): void {
  const settings = app.get(Settings);
  const logger = app.get(Logger);
  const requestLog = app.get(RequestLog);
  const context = app.get(RequestContext);
  const https = settings.PUBLIC_URL.startsWith('https:');

  app.set('etag', false).set('query parser', parseQueryString).set('trust proxy', settings.TRUST_PROXY);
  app.use((request: Request, response: Response, next: NextFunction) => {
    const requestId = requestLog.open(request, response);
    response.setHeader('Cache-Control', request.method === 'GET' ? 'private, no-cache' : 'no-store');
    context.run({ request, requestId }, next);
  });
  // Over plain HTTP a browser that is told to upgrade would load none of the docs' files.
  app.useSecurityHeaders({
    strictTransportSecurity: https,
    contentSecurityPolicy: { directives: { upgradeInsecureRequests: https } },
  });
  if (settings.CORS_ORIGINS.length > 0) {
    const exposedHeaders = ['ETag', 'Location', 'Retry-After', 'X-Request-Id'];
    app.enableCors({ origin: settings.CORS_ORIGINS, exposedHeaders, maxAge: 600 });
  }
  const loadShedder = app.get(LoadShedder);
  app.use((request: Request, response: Response, next: NextFunction) => {
    if (loadShedder.admit(request, response)) next();
  });
  mountRoutes(app);

  let built: OpenAPIObject | undefined;
  const document = (): OpenAPIObject => (built ??= buildDocument(app));
  SwaggerModule.setup('docs', app, document, {
    raw: ['json'],
    jsonDocumentUrl: 'openapi.json',
    customSiteTitle: 'Tillhouse API',
    swaggerOptions: { validatorUrl: null },
  });

  const methods = (path: string): string[] =>
    ['/docs', '/openapi.json', '/metrics'].includes(path) ? ['GET', 'HEAD'] : methodsAt(document(), path);
  app.useGlobalFilters(new ProblemFilter(logger, requestLog, methods));

  const server = app.getHttpServer();
  answerClientErrors(server, logger);
  drainUnreadBodies(server);
  // Longer than a proxy keeps an idle connection, so that it never reuses one that is just being closed.
  server.keepAliveTimeout = 75_000;
  const timeoutMs = settings.CLIENT_TIMEOUT_SECONDS * 1000;
  // Timeouts for the headers, for an idle socket, and for a whole request, which may be a large upload.
  Object.assign(server, {
    headersTimeout: Math.ceil(timeoutMs / 3),
    timeout: timeoutMs,
    requestTimeout: timeoutMs * 5,
  });
  Object.assign(server, { connectionsCheckingInterval: 1000, maxConnections: 20_000 });
}
