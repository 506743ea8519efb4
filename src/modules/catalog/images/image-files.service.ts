import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { Storage } from '#core/files/storage.js';
import { type PreparedImage, shrink } from './prepare-image.js';
import { fileAtSide, filesOf, MIDDLE_SIDES } from './product-image.js';

const FILE_NAME = new RegExp(`^([\\da-f-]{36})(?:-thumb|-(${MIDDLE_SIDES.join('|')}))?\\.webp$`);

/** The files of uploaded images. */
@Injectable()
export class ImageFilesService {
  /** So that many visitors of a new picture cause it to be made once. */
  private readonly reading = new Map<string, Promise<Buffer | undefined>>();

  constructor(private readonly storage: Storage) {}

  async get(name: string): Promise<Buffer> {
    const [, id, side] = FILE_NAME.exec(name) ?? [];
    if (!id || !side) return found(id ? await this.storage.get(name) : undefined, 'image');
    const reading =
      this.reading.get(name) ?? this.readOrMake(id, Number(side)).finally(() => this.reading.delete(name));
    this.reading.set(name, reading);
    return found(await reading, 'image');
  }

  async put(id: string, { full, thumbnail }: PreparedImage): Promise<void> {
    const [fullName, thumbnailName] = filesOf(id);
    await this.storage.put(fullName, full, 'image/webp');
    await this.storage.put(thumbnailName, thumbnail, 'image/webp');
  }

  async delete(id: string): Promise<void> {
    for (const name of [...filesOf(id), ...MIDDLE_SIDES.map((side) => fileAtSide(id, side))])
      await this.storage.delete(name);
  }

  private async readOrMake(id: string, side: number): Promise<Buffer | undefined> {
    const stored = await this.storage.get(fileAtSide(id, side));
    const full = stored ? undefined : await this.storage.get(filesOf(id)[0]);
    if (!full) return stored;
    const made = await shrink(full, side);
    await this.storage.put(fileAtSide(id, side), made, 'image/webp');
    return made;
  }
}
