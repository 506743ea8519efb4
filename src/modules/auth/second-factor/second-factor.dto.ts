import { field } from '#core/validation/field.js';
import { BooleanField, IntegerField, RawTextField, TextField } from '#core/validation/fields.js';

export class SecondFactorDto {
  @BooleanField()
  enabled!: boolean;

  @IntegerField({ example: 10 })
  recoveryCodesLeft!: number;
}

export class SecondFactorSetupDto {
  @RawTextField({ max: 100, example: 'MFRGGZDFMZTWQ2LKNNWG23TPOBYXE43U', description: 'For typing into the app.' })
  secret!: string;

  @RawTextField({ max: 3000, example: 'otpauth://totp/Tillhouse:customer%40example.com?secret=MFRGGZDF' })
  uri!: string;

  @RawTextField({ max: 100_000, example: 'data:image/png;base64,iVBORw0KGgo=', description: 'The `uri` as an image.' })
  qrCode!: string;
}

export class FirstCodeDto {
  @TextField({ max: 64, example: '123456', description: 'What the app shows now.' })
  code!: string;
}

export class RecoveryCodesDto {
  @field({ example: ['MFRG-GZDF-MZTW-Q2LK'], description: 'Shown only now. Each works once.' }, { type: [String] })
  recoveryCodes!: string[];
}
