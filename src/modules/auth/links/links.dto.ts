import { ApiSchema } from '@nestjs/swagger';
import { BooleanField, EmailField } from '#core/validation/fields.js';
import { KnownPasswordField, NewPasswordField } from '#modules/users/users.dto.js';
import { ProofDto, TokenField } from '../auth.dto.js';

export class MailedTokenDto {
  @TokenField("The `token` in the mail's link.")
  token!: string;
}

@ApiSchema({ name: 'LinkToken', description: 'The token from a verification link.' })
export class EmailVerificationDto extends MailedTokenDto {
  @KnownPasswordField({ optional: true, description: "The account's password, in place of its access token." })
  password?: string;
}

@ApiSchema({ description: 'The address to mail a reset link to.' })
export class ForgotPasswordDto {
  @EmailField()
  email!: string;
}

@ApiSchema({ description: 'A new password, with the token from the reset link.' })
export class PasswordResetDto extends MailedTokenDto {
  @NewPasswordField()
  password!: string;

  @BooleanField({ optional: true, default: false, description: 'Also ends API keys and linked providers.' })
  revokeAccess?: boolean;
}

@ApiSchema({ description: 'A new e-mail address, with the credentials of the account.' })
export class EmailChangeDto extends ProofDto {
  @EmailField({ description: 'The new address.' })
  email!: string;
}
