import { isUtf8 } from 'node:buffer';
import { promisify } from 'node:util';
import {
  type CallHandler,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import express, { type Request, type Response } from 'express';
import type { Observable } from 'rxjs';
import { MalformedRequest, PayloadTooLarge, UnsupportedMediaType } from '#core/common/common.errors.js';
import { MAX_BODY_BYTES } from '#core/validation/limits.js';

const readBytes = promisify(express.raw({ type: () => true, limit: MAX_BODY_BYTES }));

/** Reads a JSON body. As an interceptor it runs after the guards, so a refused caller's body is never parsed. */
@Injectable()
export class JsonBodyInterceptor implements NestInterceptor {
  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const bytes = await bytesOf(context);
    const request = context.switchToHttp().getRequest<Request>();
    request.body = bytes.length > 0 ? parse(bytes, request.headers['content-type']) : undefined;
    return next.handle();
  }
}

/** The body exactly as it was sent, for checking a signature. */
export const BodyBytes = createParamDecorator((_: undefined, context) => bytesOf(context));

export async function bytesOf(context: ExecutionContext): Promise<Buffer> {
  const request = context.switchToHttp().getRequest<Request>();
  await readBytes(request, context.switchToHttp().getResponse<Response>()).catch(toDomainError);
  return (request.body as Buffer | undefined) ?? Buffer.alloc(0);
}

function toDomainError(error: unknown): never {
  const { status } = error as { status?: number };
  if (status === 413) throw new PayloadTooLarge(`The body is larger than ${MAX_BODY_BYTES} bytes.`);
  if (status === 415) throw new UnsupportedMediaType('The Content-Encoding is not supported.');
  throw new MalformedRequest('The body is incomplete, or does not match its Content-Encoding.');
}

function parse(bytes: Buffer, contentType = ''): unknown {
  if (!/^application\/(merge-patch\+)?json\s*(;|$)/i.test(contentType) || /charset=(?!"?utf-?8)/i.test(contentType)) {
    throw new UnsupportedMediaType('Send the body as application/json, in UTF-8.');
  }
  if (!isUtf8(bytes)) throw new MalformedRequest('The body is not valid UTF-8.');
  try {
    return JSON.parse(bytes.toString().replace(/^\uFEFF/, ''));
  } catch (error) {
    // V8's message quotes the body, which may hold a password.
    const position = /at position \d+/.exec((error as Error).message)?.[0];
    throw new MalformedRequest(`The body is not valid JSON${position ? ` ${position}` : ''}.`);
  }
}
