import { Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { ImageFetchDto, ImageFetchPageDto, ImageFetchQuery } from './image-fetches.dto.js';
import { ImageFetchesService } from './image-fetches.service.js';

@ApiTags('Import and export')
@Controller('image-fetches')
export class ImageFetchesController {
  constructor(private readonly imageFetchesService: ImageFetchesService) {}

  @Post()
  @Endpoint({
    id: 'fetchImages',
    summary: 'Copy imported pictures from the old shop into the store',
    description: 'Read it at `Location` until it has finished. While one is running, the answer is that one.',
    access: 'products:import',
    returns: ImageFetchDto,
    created: '/image-fetches/{id}',
    status: 202,
  })
  create(): Promise<ImageFetchDto> {
    return this.imageFetchesService.start();
  }

  @Get()
  @Endpoint({
    id: 'listImageFetches',
    summary: 'List the fetches of pictures of the last 30 days',
    access: 'products:import',
    returns: ImageFetchPageDto,
  })
  list(@Query() query: ImageFetchQuery): Promise<ImageFetchPageDto> {
    return this.imageFetchesService.list(query);
  }

  @Get(':id')
  @Endpoint({
    id: 'getImageFetch',
    summary: 'Read the progress and the failures of a fetch of pictures',
    access: 'products:import',
    returns: ImageFetchDto,
  })
  get(@IdParam() id: string): Promise<ImageFetchDto> {
    return this.imageFetchesService.get(id);
  }
}
