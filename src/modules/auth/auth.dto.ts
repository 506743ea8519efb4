import { IntegerField, ObjectField, RawTextField, TextField } from '../../core/validation/fields.js';
import { KnownPasswordField, NewPasswordField, UserDto } from '../users/users.dto.js';

export class LoginDto {
  @TextField({ max: 254, example: 'customer@example.com' })
  email!: string;

  @KnownPasswordField()
  password!: string;
}

export class RefreshDto {
  @RawTextField({ min: 1, max: 2000, example: 'q0XkM3v9Lr2b7TzYp5Hc8WnJd4Fs6Ga1Ue0Ko3Ri9Vx' })
  refreshToken!: string;
}

export class TokensDto extends RefreshDto {
  @RawTextField({ max: 2000, example: 'eyJhbGciOiJIUzI1NiJ9.e30.c2ln', description: 'Send it as a Bearer token.' })
  accessToken!: string;

  @IntegerField({ example: 900, description: 'Seconds until the access token expires.' })
  expiresIn!: number;

  @ObjectField(UserDto)
  user!: UserDto;
}

export class PasswordChangeDto {
  @KnownPasswordField()
  currentPassword!: string;

  @NewPasswordField()
  newPassword!: string;
}
