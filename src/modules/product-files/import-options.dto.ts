import { ApiSchema } from '@nestjs/swagger';
import { isEncoding } from '#core/files/tables/decode-text.js';
import { UploadDto } from '#core/http/upload.interceptor.js';
import { nameEnum } from '#core/validation/enums.js';
import { field, rule, transformText } from '#core/validation/field.js';
import { BooleanField, EnumField, TextField } from '#core/validation/fields.js';
import { isStorable } from '#core/validation/screen-input.js';
import { FIELDS } from './reading/headers.js';
import type { Choices } from './reading/layout.js';
import type { DecimalMark } from './reading/numbers.js';
import { WEIGHT_UNITS, type WeightUnit } from './reading/weights.js';

nameEnum(WEIGHT_UNITS, 'WeightUnit', 'The unit of the weights in a file.');
const DECIMAL_MARKS = nameEnum(['.', ','], 'DecimalMark', 'What stands before the decimals of a price.');

/** `description` is taken for `body`, and `null` for an empty header. */
function parseChoices(json: string): unknown {
  try {
    const given: unknown = JSON.parse(json);
    if (typeof given !== 'object' || given === null || Array.isArray(given)) return json;
    return Object.fromEntries(
      Object.entries(given).map(([name, header]) => [name === 'description' ? 'body' : name, header ?? '']),
    );
  } catch {
    return json;
  }
}

const areChoices = (given: unknown): boolean =>
  typeof given === 'object' &&
  Object.entries(given ?? {}).every(
    ([name, header]) => FIELDS.some((known) => known === name) && typeof header === 'string' && isStorable(header),
  );

/** What every import takes. */
export class TableUploadDto extends UploadDto {
  @BooleanField({
    optional: true,
    default: false,
    example: false,
    description: 'Reports what it would do, and changes nothing.',
  })
  dryRun?: boolean;

  @EnumField(DECIMAL_MARKS, { optional: true, example: undefined, description: 'For a file that does not show it.' })
  decimalMark?: DecimalMark;

  @rule('invalid_choice', 'must be an encoding such as utf-8 or windows-1250', isEncoding)
  @TextField({
    max: 40,
    optional: true,
    description: 'For a file that is not UTF-8, UTF-16, or Windows-1250, 1251, 1252 or 1254.',
  })
  encoding?: string;
}

@ApiSchema({ description: 'A CSV or Excel file of products and how to read it, as a multipart form.' })
export class ImportUploadDto extends TableUploadDto {
  @field(
    {
      optional: true,
      description: `JSON that overrides the guess, from field to header, as in {"name":"Item"}. An empty header leaves a field unread. Fields: ${FIELDS.join(', ')}.`,
    },
    { type: String },
    transformText(parseChoices),
    rule('invalid_format', `must be a JSON object that gives headers for some of ${FIELDS.join(', ')}`, areChoices),
  )
  columns?: Choices;

  @BooleanField({
    optional: true,
    default: false,
    example: false,
    description: 'Sets all stock to the figures in the file, also those that are as last imported.',
  })
  stockCount?: boolean;

  @BooleanField({
    optional: true,
    default: false,
    example: false,
    description: "Takes the prices as the store's currency, whichever the file names. They are not converted.",
  })
  ignoreCurrency?: boolean;

  @EnumField(WEIGHT_UNITS, { optional: true, example: undefined, description: 'For a file that does not name it.' })
  weightUnit?: WeightUnit;

  @rule(
    'invalid_format',
    'must be an http or https address',
    (url: string) => /^https?:\/\//i.test(url) && URL.canParse(url),
  )
  @TextField({
    max: 1000,
    optional: true,
    description: 'The folder of the pictures that the file gives only by name.',
  })
  imageBaseUrl?: string;
}

export type ImportOptions = Omit<ImportUploadDto, 'file'>;
