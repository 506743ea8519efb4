import { promisify } from 'node:util';
import { type CallHandler, createParamDecorator, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import multer from 'multer';
import type { Observable } from 'rxjs';
import { fault, invalid, MalformedRequest, PayloadTooLarge, UnsupportedMediaType } from '#core/common/common.errors.js';
import { markAsText } from '#core/validation/validation.pipe.js';

const FIELD_BYTES = 64 * 1024;

/** The base of an upload's DTO. The handler gets the bytes through `@UploadedBytes()`. */
export class UploadDto {
  @ApiProperty({ type: String, format: 'binary', required: true })
  file?: never;
}

export const UploadedBytes = createParamDecorator(
  (_: undefined, context) => context.switchToHttp().getRequest<Request>().file?.buffer,
);

export class UploadInterceptor implements NestInterceptor {
  constructor(private readonly maxBytes: number) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<Request>();
    if (!/^multipart\/form-data/i.test(request.headers['content-type'] ?? '')) {
      throw new UnsupportedMediaType('Send the file as multipart/form-data.');
    }
    await readUpload(request, context.switchToHttp().getResponse<Response>(), this.maxBytes);
    if (!request.file) throw invalid(fault('file', 'required', 'is required, as a part with a file name'));
    request.body = markAsText({ ...(request.body as object) });
    return next.handle();
  }
}

/** Reads a multipart form with one `file` into memory, so that a refused upload leaves nothing on disk. */
export async function readUpload(request: Request, response: Response, maxBytes: number): Promise<void> {
  const tooLarge = (): Error => new PayloadTooLarge(`The file is larger than ${maxBytes / 2 ** 20} MiB.`);
  if (Number(request.headers['content-length']) > maxBytes + 20 * FIELD_BYTES) throw tooLarge();
  const read = multer({ limits: { fileSize: maxBytes, files: 1, fields: 20, fieldSize: FIELD_BYTES } }).single('file');
  await promisify(read)(request, response).catch((error: unknown) => {
    if (!(error instanceof multer.MulterError)) throw new MalformedRequest('The multipart body cannot be read.');
    if (error.code === 'LIMIT_FILE_SIZE') throw tooLarge();
    throw invalid(fault(error.field?.slice(0, 200) ?? 'body', 'invalid_format', `is refused: ${error.message}`));
  });
}
