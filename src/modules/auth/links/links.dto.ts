import { EmailField } from '#core/validation/fields.js';
import { NewPasswordField } from '#modules/users/users.dto.js';
import { ProofDto, TokenField } from '../auth.dto.js';

export class LinkTokenDto {
  @TokenField("The `token` in the mail's link.")
  token!: string;
}

export class ForgotPasswordDto {
  @EmailField()
  email!: string;
}

export class PasswordResetDto extends LinkTokenDto {
  @NewPasswordField()
  password!: string;
}

export class EmailChangeDto extends ProofDto {
  @EmailField({ description: 'The new address.' })
  email!: string;
}
