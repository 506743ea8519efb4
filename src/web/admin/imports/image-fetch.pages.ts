import { Injectable } from '@nestjs/common';
import { ImageFetchQuery } from '#modules/product-files/image-fetches/image-fetches.dto.js';
import { ImageFetchesService } from '#modules/product-files/image-fetches/image-fetches.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, facts, link, live, paragraph, table } from '#web/kit/widgets.js';
import { BACK_TO_IMPORTS, IMPORTS_PATH, progressOf } from './import-parts.js';

export const PICTURES_PATH = `${IMPORTS_PATH}-of-pictures`;

@Injectable()
export class ImageFetchPages {
  constructor(private readonly imageFetchesService: ImageFetchesService) {}

  /** Shows the latest fetch. */
  @WebPage(PICTURES_PATH, 'products:import')
  async show(visit: Visit): Promise<View> {
    const frame = { title: "The old shop's pictures", back: BACK_TO_IMPORTS };
    const [latest] = (await this.imageFetchesService.list(Object.assign(new ImageFetchQuery(), { limit: 1 }))).items;
    if (latest?.status === 'running')
      return { ...frame, body: progressOf(visit, `Fetching ${latest.total} pictures`, latest.progress) };

    const start = visit.form({
      submit: 'Fetch the pictures',
      run: async () => {
        await this.imageFetchesService.start();
        return { to: PICTURES_PATH };
      },
    });
    const run = latest && (await this.imageFetchesService.get(latest.id));
    const result =
      run &&
      card(
        'The last time',
        facts([
          ['When', visit.format.time(run.createdAt)],
          ['Fetched', `${run.fetched} of ${run.total}`],
        ]),
        table(
          run.failures,
          [
            ['Picture', ({ productId, url }) => link(`/admin/products/${productId}`, url)],
            ['Why it failed', ({ reason }) => reason],
          ],
          'None failed.',
        ),
      );
    const why = paragraph(
      'Imported pictures are shown from the old shop, and vanish when it closes. This copies them into your store.',
    );
    return { ...frame, body: live(false, [card(undefined, why, start), result]) };
  }
}
