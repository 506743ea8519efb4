import { ApiSchema, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { rule } from '#core/validation/field.js';
import { ChangesOf } from '#core/validation/fields.js';
import { LinesField } from '../catalog.fields.js';
import { wordsOf } from '../search/words.js';

@ApiSchema({ description: 'Words or phrases that ranked search takes for one another.' })
export class SynonymDto extends EditableDto {
  @rule('invalid_format', 'must each hold a word, and at most three', (phrases: string[]) =>
    phrases.every((phrase) => [1, 2, 3].includes(wordsOf(phrase).length)),
  )
  @LinesField({ min: 2, max: 20, maxLength: 100, example: ['mug', 'cup'] })
  words!: string[];
}

export class SynonymPageDto extends PageOf(SynonymDto) {}

@ApiSchema({ description: 'Synonyms to add.' })
export class NewSynonymDto extends PickType(SynonymDto, ['words']) {}

@ApiSchema({ description: 'The words that take the place of the present ones.' })
export class SynonymChangesDto extends ChangesOf(NewSynonymDto) {}

export class SynonymQuery extends ListQuery('Synonym') {}
