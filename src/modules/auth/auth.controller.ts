import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, type SignedIn } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { RegistrationDto } from '#modules/users/users.dto.js';
import { EmailTaken, LastAdmin } from '#modules/users/users.errors.js';
import { LoginDto, PasswordChangeDto, ProofDto, TokensDto } from './auth.dto.js';
import { InvalidCredentials, WrongPassword } from './auth.errors.js';
import { AuthService } from './auth.service.js';
import { CODE_ERRORS, PROOF_ERRORS } from './proof.service.js';
import { CartTokenHeader } from './sessions/sign-in-hooks.js';

@ApiTags('Sign-in')
@Controller('auth')
export class AuthController {
  constructor(private readonly authService: AuthService) {}

  @Post('register')
  @CartTokenHeader()
  @Endpoint({
    id: 'register',
    summary: "Open a customer's account and sign in",
    description: 'Sends a welcome mail, with a link that verifies the address.',
    access: 'public',
    returns: TokensDto,
    created: '/users/me',
    errors: [EmailTaken],
  })
  register(@Body() registration: RegistrationDto): Promise<TokensDto> {
    return this.authService.register(registration);
  }

  @Post('login')
  @CartTokenHeader()
  @Endpoint({
    id: 'login',
    example: { email: 'customer@example.com', password: 'seven blue teapots' },
    summary: 'Sign in',
    description: 'After `second_factor_required`, ask for a code and send the same again with it.',
    access: 'public',
    returns: TokensDto,
    errors: [InvalidCredentials, ...CODE_ERRORS],
  })
  login(@Body() login: LoginDto): Promise<TokensDto> {
    return this.authService.login(login);
  }

  @Post('change-password')
  @Endpoint({
    id: 'changePassword',
    summary: 'Change your password',
    description: 'Ends all your sign-ins, and answers with the tokens of a new one.',
    access: 'user',
    apiKeys: false,
    returns: TokensDto,
    errors: [WrongPassword],
  })
  changePassword(@CurrentCaller() caller: SignedIn, @Body() change: PasswordChangeDto): Promise<TokensDto> {
    return this.authService.changePassword(caller, change);
  }

  @Post('close-account')
  @Endpoint({
    id: 'closeAccount',
    summary: 'Close your account for good',
    description:
      'Removes your personal data, and cancels your unpaid orders. Orders keep their figures; a paid one keeps its ' +
      'address until it has shipped.',
    access: 'user',
    apiKeys: false,
    errors: [LastAdmin, ...PROOF_ERRORS],
  })
  closeAccount(@CurrentCaller() caller: SignedIn, @Body() proof: ProofDto): Promise<void> {
    return this.authService.closeAccount(caller, proof);
  }
}
