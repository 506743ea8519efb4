import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { SynonymCreated, SynonymDeleted, SynonymUpdated } from '../catalog.events.js';
import { Synonym } from './synonym.entity.js';
import { NewSynonymDto, SynonymChangesDto, SynonymDto, SynonymQuery } from './synonyms.dto.js';
import { SynonymsRepository } from './synonyms.repository.js';

@Injectable()
export class SynonymsService {
  constructor(
    private readonly synonymsRepository: SynonymsRepository,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<SynonymDto> {
    return found(await this.synonymsRepository.find(id), 'synonym');
  }

  list(query: SynonymQuery): Promise<Page<SynonymDto>> {
    return this.synonymsRepository.list(query);
  }

  create({ words }: NewSynonymDto): Promise<SynonymDto> {
    return this.unitOfWork.run(async () => {
      const id = await this.synonymsRepository.insert(words);
      this.events.publish(SynonymCreated, { id, changes: valuesOf({ words }, ['words']) });
      return this.get(id);
    });
  }

  update(id: string, changes: SynonymChangesDto, expected: ExpectedVersions): Promise<SynonymDto> {
    return this.unitOfWork.run(async () => {
      const synonym = await this.lock(id, expected);
      await this.synonymsRepository.update(id, changes.words ?? synonym.words);
      this.events.publish(SynonymUpdated, { id, changes: changesOf(synonym, changes, ['words']) });
      return this.get(id);
    });
  }

  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const synonym = await this.lock(id, expected);
      await this.synonymsRepository.delete(id);
      this.events.publish(SynonymDeleted, { id, changes: valuesOf(synonym, ['words'], { deleted: true }) });
    });
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<Synonym> {
    const synonym = found(await this.synonymsRepository.findForEdit(id), 'synonym');
    assertVersion(synonym, expected);
    return synonym;
  }
}
