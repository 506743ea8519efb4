import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '../../core/access/caller.js';
import { Endpoint } from '../../core/http/endpoint.decorator.js';
import { RegistrationDto } from '../users/users.dto.js';
import { EmailTaken, WrongPassword } from '../users/users.errors.js';
import { LoginDto, PasswordChangeDto, RefreshDto, TokensDto } from './auth.dto.js';
import { InvalidCredentials } from './auth.errors.js';
import { AuthService } from './auth.service.js';
import { SessionsService } from './sessions/sessions.service.js';

@ApiTags('Sign-in')
@Controller('auth')
export class AuthController {
  constructor(
    private readonly auth: AuthService,
    private readonly sessions: SessionsService,
  ) {}

  @Post('register')
  @Endpoint({
    id: 'register',
    summary: "Open a customer's account and sign in",
    access: 'public',
    returns: TokensDto,
    created: '/users/me',
    errors: [EmailTaken],
  })
  register(@Body() registration: RegistrationDto): Promise<TokensDto> {
    return this.auth.register(registration);
  }

  @Post('login')
  @Endpoint({ id: 'login', summary: 'Sign in', access: 'public', returns: TokensDto, errors: [InvalidCredentials] })
  login(@Body() login: LoginDto): Promise<TokensDto> {
    return this.auth.login(login);
  }

  @Post('refresh')
  @Endpoint({
    id: 'refresh',
    summary: 'Trade a refresh token for new tokens',
    description:
      'Keep the new refresh token. The old one works for a few more seconds, for other tabs; using it later ends the ' +
      'sign-in. Do not send an expired access token along.',
    access: 'public',
    returns: TokensDto,
  })
  refresh(@Body() { refreshToken }: RefreshDto): Promise<TokensDto> {
    return this.sessions.refresh(refreshToken);
  }

  @Post('logout')
  @Endpoint({ id: 'logout', summary: 'End this sign-in', access: 'user' })
  logout(@CurrentCaller() caller: Caller): Promise<void> {
    return this.sessions.end(caller.sessionId);
  }

  @Post('logout-all')
  @Endpoint({ id: 'logoutAll', summary: 'End all your sign-ins', access: 'user' })
  logoutAll(@CurrentCaller() caller: Caller): Promise<void> {
    return this.sessions.endAll(caller.id);
  }

  @Post('change-password')
  @Endpoint({
    id: 'changePassword',
    summary: 'Change your password',
    description: 'Ends all your sign-ins, and answers with the tokens of a new one.',
    access: 'user',
    returns: TokensDto,
    errors: [WrongPassword],
  })
  changePassword(@CurrentCaller() caller: Caller, @Body() change: PasswordChangeDto): Promise<TokensDto> {
    return this.auth.changePassword(caller, change);
  }
}
