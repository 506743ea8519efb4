import { ApiSchema } from '@nestjs/swagger';
import { field } from '#core/validation/field.js';
import { BooleanField, IntegerField, RawTextField, TextField } from '#core/validation/fields.js';

@ApiSchema({ description: 'Whether an account signs in with an authenticator app.' })
export class SecondFactorDto {
  @BooleanField()
  enabled!: boolean;

  @IntegerField({ example: 10 })
  recoveryCodesLeft!: number;
}

@ApiSchema({ description: 'The secret for an authenticator app, as text, as a URI and as a QR code.' })
export class SecondFactorSetupDto {
  @RawTextField({ max: 100, example: 'MFRGGZDFMZTWQ2LKNNWG23TPOBYXE43U', description: 'For typing into the app.' })
  secret!: string;

  @RawTextField({
    max: 3000,
    example: 'otpauth://totp/Tillhouse:customer%40example.com?secret=MFRGGZDFMZTWQ2LKNNWG23TPOBYXE43U',
  })
  uri!: string;

  @RawTextField({ max: 100_000, example: 'data:image/png;base64,iVBORw0KGgo=', description: 'The `uri` as an image.' })
  qrCode!: string;
}

@ApiSchema({ description: 'A code from the authenticator app, which shows that it is set up.' })
export class FirstCodeDto {
  @TextField({ max: 64, example: '123456', description: 'What the app shows now.' })
  code!: string;
}

@ApiSchema({ description: 'Codes that stand in for a lost authenticator app.' })
export class RecoveryCodesDto {
  @field({ example: ['MFRG-GZDF-MZTW-Q2LK'], description: 'Shown only now. Each works once.' }, { type: [String] })
  recoveryCodes!: string[];
}
