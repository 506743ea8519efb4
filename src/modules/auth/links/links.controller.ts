import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller, type SignedIn } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { EmailTaken } from '#modules/users/users.errors.js';
import { WrongPassword } from '../auth.errors.js';
import { PROOF_ERRORS } from '../proof.service.js';
import { EmailChangeDto, EmailVerificationDto, ForgotPasswordDto, PasswordResetDto } from './links.dto.js';
import { PasswordResetService } from './password-reset.service.js';
import { VerificationService } from './verification.service.js';

@ApiTags('Reset and verification')
@Controller('auth')
export class LinksController {
  constructor(
    private readonly passwordResetService: PasswordResetService,
    private readonly verificationService: VerificationService,
  ) {}

  @Post('forgot-password')
  @Endpoint({
    id: 'forgotPassword',
    summary: 'Ask for a link that resets the password',
    description: 'The answer is the same for an unknown address. The link is `/account/reset-password?token=`.',
    access: 'public',
    status: 202,
  })
  forgot(@Body() { email }: ForgotPasswordDto): Promise<void> {
    return this.passwordResetService.request(email);
  }

  @Post('reset-password')
  @Endpoint({
    id: 'resetPassword',
    summary: 'Set a new password with that link',
    description:
      'Ends all sign-ins. With `revokeAccess`, or if the address was never verified, API keys and linked providers end ' +
      'too. If none of those is left, orders placed as a guest under the address join the account.',
    access: 'public',
  })
  reset(@Body() reset: PasswordResetDto): Promise<void> {
    return this.passwordResetService.reset(reset);
  }

  @Post('verify-email')
  @Endpoint({
    id: 'verifyEmail',
    summary: 'Verify an address, or confirm a new one',
    description:
      'Takes the token of the link `/account/verify-email?token=`. Orders placed as a guest under the address join the ' +
      "account only if this comes with the account's `password` or its access token.",
    access: 'public',
    errors: [EmailTaken, WrongPassword],
  })
  verify(@CurrentCaller() caller: Caller | undefined, @Body() verification: EmailVerificationDto): Promise<void> {
    return this.verificationService.verify(caller, verification);
  }

  @Post('resend-verification')
  @Endpoint({
    id: 'resendVerification',
    summary: 'Ask for another verification link',
    description: 'A verified account gets one too, until `emailClaimed` is true.',
    access: 'user',
    status: 202,
  })
  resend(@CurrentCaller() caller: Caller): Promise<void> {
    return this.verificationService.resend(caller);
  }

  @Post('change-email')
  @Endpoint({
    id: 'changeEmail',
    example: { email: 'new@example.com', password: 'seven blue teapots' },
    summary: 'Ask to change your address',
    description: 'It changes when the link sent to the new address is used. The old address is told then.',
    access: 'user',
    apiKeys: false,
    status: 202,
    errors: PROOF_ERRORS,
  })
  change(@CurrentCaller() caller: SignedIn, @Body() change: EmailChangeDto): Promise<void> {
    return this.verificationService.requestChange(caller, change);
  }
}
