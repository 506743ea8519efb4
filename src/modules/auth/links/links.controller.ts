import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller, type SignedIn } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { EmailTaken } from '#modules/users/users.errors.js';
import { PROOF_ERRORS } from '../proof.service.js';
import { EmailChangeDto, ForgotPasswordDto, LinkTokenDto, PasswordResetDto } from './links.dto.js';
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
    description: 'Ends all sign-ins. If the address was never verified, API keys and linked providers end too.',
    access: 'public',
  })
  reset(@Body() reset: PasswordResetDto): Promise<void> {
    return this.passwordResetService.reset(reset);
  }

  @Post('verify-email')
  @Endpoint({
    id: 'verifyEmail',
    summary: 'Verify an address, or confirm a new one',
    description: 'Takes the token of the link `/account/verify-email?token=`.',
    access: 'public',
    errors: [EmailTaken],
  })
  verify(@Body() { token }: LinkTokenDto): Promise<void> {
    return this.verificationService.verify(token);
  }

  @Post('resend-verification')
  @Endpoint({ id: 'resendVerification', summary: 'Ask for another verification link', access: 'user', status: 202 })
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
