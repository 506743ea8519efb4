import { Body, Controller, Delete, Get, Patch, Put, Query, Res, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { NotFound } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IfMatch } from '#core/http/params.js';
import { UploadedBytes } from '#core/http/upload.interceptor.js';
import { MAX_IMAGE_BYTES } from '#modules/catalog/images/images.dto.js';
import { DemoRemovalService } from './demo/demo-removal.service.js';
import { DemoDataDto } from './demo/demo.dto.js';
import { LogoQuery, LogoUploadDto, StoreChangesDto, StoreDto } from './store.dto.js';
import { CurrencyInUse, DemoInUse, SetByEnvironment } from './store.errors.js';
import { StoreService } from './store.service.js';

@ApiTags('Store')
@Controller('store')
export class StoreController {
  constructor(
    private readonly storeService: StoreService,
    private readonly demoRemovalService: DemoRemovalService,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Endpoint({ id: 'getStore', summary: "Read the shop's details and rules", access: 'public', returns: StoreDto })
  get(@CurrentCaller() caller: Caller | undefined): Promise<StoreDto> {
    return this.storeService.get(caller);
  }

  @Patch()
  @Endpoint({
    id: 'updateStore',
    example: { phone: '+1 217 555 0100' },
    summary: "Change the store's settings",
    description: 'Every instance takes them up without a restart. Orders keep what they were placed with.',
    access: 'store:write',
    returns: StoreDto,
    errors: [SetByEnvironment, CurrencyInUse],
  })
  update(@Body() changes: StoreChangesDto, @IfMatch() expected: ExpectedVersions): Promise<StoreDto> {
    return this.storeService.update(changes, expected);
  }

  @Get('logo')
  @Endpoint({
    id: 'getStoreLogo',
    summary: "Get the logo's file",
    access: 'public',
    files: ['image/png'],
    errors: [NotFound],
  })
  async getLogo(@Query() { v }: LogoQuery, @Res({ passthrough: true }) response: Response): Promise<StreamableFile> {
    const logo = await this.storeService.getLogo();
    response.set({
      'Cache-Control': v === this.settings.store.logoId ? 'public, max-age=31536000, immutable' : 'no-cache',
      'Cross-Origin-Resource-Policy': 'cross-origin',
    });
    return new StreamableFile(logo, { type: 'image/png' });
  }

  @Put('logo')
  @Endpoint({
    id: 'uploadStoreLogo',
    summary: 'Set the logo',
    description: 'JPEG, PNG, WebP or AVIF, of at most 20 MiB.',
    access: 'store:write',
    uploadBytes: MAX_IMAGE_BYTES,
    returns: StoreDto,
  })
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the body's DTO validates and documents the form
  uploadLogo(@UploadedBytes() file: Buffer, @Body() _: LogoUploadDto): Promise<StoreDto> {
    return this.storeService.setLogo(file);
  }

  @Delete('logo')
  @Endpoint({ id: 'deleteStoreLogo', summary: 'Remove the logo', access: 'store:write' })
  async deleteLogo(): Promise<void> {
    await this.storeService.setLogo(null);
  }

  @Get('demo')
  @Endpoint({
    id: 'getDemoData',
    summary: 'Count what is left of the demo',
    access: 'store:write',
    returns: DemoDataDto,
  })
  getDemo(): Promise<DemoDataDto> {
    return this.demoRemovalService.count();
  }

  @Delete('demo')
  @Endpoint({
    id: 'deleteDemoData',
    summary: 'Remove the demo products, customers and orders',
    description:
      'A demo product that you have renamed stays. One that a real order has is archived. A demo category goes only if it is then empty.',
    access: 'store:write',
    errors: [DemoInUse],
  })
  deleteDemo(): Promise<void> {
    return this.demoRemovalService.remove();
  }
}
