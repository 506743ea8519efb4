import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Request, Response } from 'express';
import { MethodNotAllowed, NotFound } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { Logger } from '#core/telemetry/logger.js';
import { asDomainError } from './as-domain-error.js';
import { PROBLEM_JSON, toProblem } from './problem.dto.js';
import { requestIdOf, RequestLog } from './request-log.js';

/** Answers every failure as problem+json. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(
    private readonly logger: Logger,
    private readonly requestLog: RequestLog,
    private readonly methodsAt: (path: string) => string[],
  ) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const error = this.toDomainError(thrown, host.switchToHttp().getRequest<Request>(), response);
    const { status, code } = error.kind;
    this.requestLog.addFields(response, { code });
    if (response.headersSent) {
      response.destroy();
      return;
    }
    if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
    if (status === 429 || status === 503) response.setHeader('Retry-After', error.retryAfter ?? 1);
    response.status(status).setHeader('Content-Type', PROBLEM_JSON);
    response.end(JSON.stringify(toProblem(error, requestIdOf(response))));
  }

  private toDomainError(thrown: unknown, request: Request, response: Response): DomainError {
    if (thrown instanceof HttpException && thrown.getStatus() < 500)
      return this.fromFramework(thrown, request, response);

    return asDomainError(thrown, this.logger, requestIdOf(response));
  }

  private fromFramework(exception: HttpException, request: Request, response: Response): DomainError {
    if ((exception.cause as Error | undefined)?.name === 'URIError') {
      return new NotFound('The path has a broken percent escape.');
    }
    const status = exception.getStatus();
    if (status !== 404) {
      const code = (STATUS_CODES[status] ?? 'error').toLowerCase().replace(/\W+/g, '_');
      return new DomainError({ status, code, summary: exception.message });
    }
    const allowed = this.methodsAt(request.originalUrl.split('?')[0] ?? '');
    if (allowed.length === 0 || allowed.includes(request.method)) return new NotFound('There is nothing at this path.');
    response.setHeader('Allow', allowed.join(', '));
    return new MethodNotAllowed(`This path takes ${allowed.join(', ')}.`);
  }
}
