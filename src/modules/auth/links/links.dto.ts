import { ApiSchema } from '@nestjs/swagger';
import { EmailField } from '#core/validation/fields.js';
import { NewPasswordField } from '#modules/users/users.dto.js';
import { ProofDto, TokenField } from '../auth.dto.js';

@ApiSchema({ description: 'The token from a link that the store has mailed.' })
export class LinkTokenDto {
  @TokenField("The `token` in the mail's link.")
  token!: string;
}

@ApiSchema({ description: 'The address to mail a reset link to.' })
export class ForgotPasswordDto {
  @EmailField()
  email!: string;
}

@ApiSchema({ description: 'A new password, with the token from the reset link.' })
export class PasswordResetDto extends LinkTokenDto {
  @NewPasswordField()
  password!: string;
}

@ApiSchema({ description: 'A new e-mail address, with the credentials of the account.' })
export class EmailChangeDto extends ProofDto {
  @EmailField({ description: 'The new address.' })
  email!: string;
}
