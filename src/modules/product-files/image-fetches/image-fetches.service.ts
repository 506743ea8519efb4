import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { found } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { truncate } from '#core/common/fold.js';
import { Settings } from '#core/config/settings.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { defineJob, Handle, HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { ImagesService } from '#modules/catalog/images/images.service.js';
import { ImagesFetched } from '../product-files.events.js';
import { DownloadFailed, downloadImage } from './download-image.js';
import type { ImageFetch } from './image-fetch.entity.js';
import type { ImageFetchBriefDto, ImageFetchDto, ImageFetchQuery } from './image-fetches.dto.js';
import { type DueImage, ImageFetchesRepository } from './image-fetches.repository.js';

/** Each run fetches a few pictures and queues the next, so that other jobs get their turn and a worker can stop. */
const FetchImages = defineJob<{ id: string }>('image-fetches.run', { queue: 'image-fetches', priority: 10 });

const AT_ONCE = 4;
/** The pauses before the second, third and fourth try. */
const RETRY_SECONDS = [1, 10, 60];

/** Copies imported pictures from the old shop into the store's own storage. */
@Injectable()
export class ImageFetchesService {
  constructor(
    private readonly imageFetchesRepository: ImageFetchesRepository,
    private readonly imagesService: ImagesService,
    private readonly jobs: Jobs,
    private readonly events: Events,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<ImageFetchDto> {
    const fetch = found(await this.imageFetchesRepository.find(id), 'fetch of pictures');
    return { ...toBrief(fetch), failures: await this.imageFetchesRepository.failuresOf(id) };
  }

  async list(query: ImageFetchQuery): Promise<Page<ImageFetchBriefDto>> {
    return mapPage(await this.imageFetchesRepository.list(query), toBrief);
  }

  /** While one is running, it gives that one. */
  start(): Promise<ImageFetchDto> {
    return this.unitOfWork.run(async () => {
      const running = await this.imageFetchesRepository.lockAndFindRunning();
      const id = running?.id ?? (await this.imageFetchesRepository.insert(this.requestContext.origin));
      if (!running) this.jobs.add(FetchImages, { id });
      return this.get(id);
    });
  }

  @Handle(FetchImages)
  async fetchNext({ id }: { id: string }): Promise<void> {
    await Promise.all((await this.imageFetchesRepository.claimDue(id, AT_ONCE)).map((image) => this.fetch(image)));
    await this.unitOfWork.run(async () => {
      const runAt = await this.imageFetchesRepository.nextDue(id);
      if (runAt) this.jobs.add(FetchImages, { id }, { runAt: new Date(Math.max(runAt.getTime(), Date.now())) });
      if (runAt || !(await this.imageFetchesRepository.finish(id))) return;
      const { total, fetched, failed, origin } = found(await this.imageFetchesRepository.find(id), 'fetch of pictures');
      this.events.publish(ImagesFetched, { id, details: { total, fetched, failed } }, origin);
    });
  }

  @Scheduled('clean-up.image-fetches', HOURLY)
  cleanUp(): Promise<void> {
    return this.imageFetchesRepository.purge();
  }

  private async fetch(image: DueImage): Promise<void> {
    try {
      if (image.tries > RETRY_SECONDS.length + 1)
        throw new DownloadFailed('The worker stopped while it had this picture.', false);
      const bytes = await downloadImage(image.url, this.settings.WEBHOOKS_ALLOW_PRIVATE);
      await this.imagesService.replaceLink(image.productId, image.imageId, bytes);
    } catch (error) {
      const { message, isPassing } = this.failureOf(error);
      const reason = truncate(message.replace(/\p{Cc}/gu, ' '), 300);
      return this.imageFetchesRepository.markFailed(
        image,
        reason,
        isPassing ? RETRY_SECONDS[image.tries - 1] : undefined,
      );
    }
    await this.imageFetchesRepository.markFetched(image);
  }

  private failureOf(error: unknown): Pick<DownloadFailed, 'message' | 'isPassing'> {
    if (error instanceof DownloadFailed) return error;
    if (error instanceof DomainError) return { message: error.message, isPassing: error.kind.status >= 500 };
    this.logger.error('a fetched picture could not be stored', errorFields(error));
    return { message: 'It could not be stored.', isPassing: true };
  }
}

function toBrief({ id, total, fetched, failed, createdAt, finishedAt }: ImageFetch): ImageFetchBriefDto {
  const progress = finishedAt ? 100 : Math.floor((100 * (fetched + failed)) / Math.max(total, 1));
  return { id, status: finishedAt ? 'finished' : 'running', progress, total, fetched, failed, createdAt };
}
