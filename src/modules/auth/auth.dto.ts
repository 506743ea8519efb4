import { ApiSchema } from '@nestjs/swagger';
import { IntegerField, ObjectField, RawTextField, TextField } from '#core/validation/fields.js';
import { KnownPasswordField, NewPasswordField, UserDto } from '#modules/users/users.dto.js';

export function TokenField(description?: string): PropertyDecorator {
  return RawTextField({ min: 1, max: 2000, example: 'q0XkM3v9Lr2b7TzYp5Hc8WnJd4Fs6Ga1Ue0Ko3Ri9Vx', description });
}

export function CodeField(): PropertyDecorator {
  const description = 'With a second factor: a code from the app, or a recovery code.';
  return TextField({ max: 64, optional: true, example: '123456', description });
}

@ApiSchema({ description: 'The credentials to sign in with.' })
export class LoginDto {
  @TextField({ max: 254, example: 'customer@example.com', description: 'The address, or the username.' })
  email!: string;

  @CodeField()
  code?: string;

  @KnownPasswordField()
  password!: string;
}

@ApiSchema({ description: 'A refresh token, to trade for a new pair of tokens.' })
export class RefreshDto {
  @TokenField()
  refreshToken!: string;
}

@ApiSchema({ description: 'The tokens of a sign-in, and its user.' })
export class TokensDto extends RefreshDto {
  @RawTextField({ max: 2000, example: 'eyJhbGciOiJIUzI1NiJ9.e30.c2ln', description: 'Send it as a Bearer token.' })
  accessToken!: string;

  @IntegerField({ example: 900, description: 'Seconds until the access token expires.' })
  expiresIn!: number;

  @ObjectField(UserDto)
  user!: UserDto;
}

@ApiSchema({ description: 'The current password and its replacement.' })
export class PasswordChangeDto {
  @KnownPasswordField()
  currentPassword!: string;

  @NewPasswordField()
  newPassword!: string;
}

@ApiSchema({ description: 'The credentials that a signed-in user gives again for a sensitive change.' })
export class ProofDto {
  @KnownPasswordField({ optional: true, description: 'An account without one must have signed in within 10 minutes.' })
  password?: string;

  @CodeField()
  code?: string;
}
