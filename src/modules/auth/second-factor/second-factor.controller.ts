import { Body, Controller, Delete, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CurrentCaller, type SignedIn } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { EmailNotVerified } from '#modules/users/users.errors.js';
import { ProofDto } from '../auth.dto.js';
import { NoSecondFactor, SecondFactorEnabled, WrongCode } from '../auth.errors.js';
import { PROOF_ERRORS } from '../proof.service.js';
import { FirstCodeDto, RecoveryCodesDto, SecondFactorDto, SecondFactorSetupDto } from './second-factor.dto.js';
import { SecondFactorService } from './second-factor.service.js';

const OWN = { access: 'user', apiKeys: false } as const;

@ApiTags('Second factor')
@Controller()
export class SecondFactorController {
  constructor(private readonly secondFactorService: SecondFactorService) {}

  @Get('auth/second-factor')
  @Endpoint({
    ...OWN,
    id: 'getSecondFactor',
    summary: 'See whether your second factor is on',
    returns: SecondFactorDto,
  })
  get(@CurrentCaller() caller: SignedIn): Promise<SecondFactorDto> {
    return this.secondFactorService.get(caller.id);
  }

  @Post('auth/second-factor/setup')
  @Endpoint({
    ...OWN,
    id: 'setUpSecondFactor',
    summary: 'Get a secret for an authenticator app',
    description: 'Nothing changes until you enable it with a first code.',
    returns: SecondFactorSetupDto,
    errors: [EmailNotVerified, SecondFactorEnabled, ...PROOF_ERRORS],
  })
  setUp(@CurrentCaller() caller: SignedIn, @Body() proof: ProofDto): Promise<SecondFactorSetupDto> {
    return this.secondFactorService.setUp(caller, proof);
  }

  @Post('auth/second-factor/enable')
  @Endpoint({
    ...OWN,
    id: 'enableSecondFactor',
    summary: 'Turn the second factor on',
    description: 'Ends your other sign-ins.',
    returns: RecoveryCodesDto,
    errors: [WrongCode, NoSecondFactor, SecondFactorEnabled],
  })
  enable(@CurrentCaller() caller: SignedIn, @Body() { code }: FirstCodeDto): Promise<RecoveryCodesDto> {
    return this.secondFactorService.enable(caller, code);
  }

  @Post('auth/second-factor/recovery-codes')
  @Endpoint({
    ...OWN,
    id: 'renewRecoveryCodes',
    summary: 'Replace your recovery codes',
    returns: RecoveryCodesDto,
    errors: [NoSecondFactor, ...PROOF_ERRORS],
  })
  renew(@CurrentCaller() caller: SignedIn, @Body() proof: ProofDto): Promise<RecoveryCodesDto> {
    return this.secondFactorService.renewRecoveryCodes(caller, proof);
  }

  @Post('auth/second-factor/disable')
  @Endpoint({
    ...OWN,
    id: 'disableSecondFactor',
    summary: 'Turn the second factor off',
    errors: [NoSecondFactor, ...PROOF_ERRORS],
  })
  disable(@CurrentCaller() caller: SignedIn, @Body() proof: ProofDto): Promise<void> {
    return this.secondFactorService.disable(caller, proof);
  }

  @Delete('users/:id/second-factor')
  @Endpoint({
    id: 'removeSecondFactor',
    summary: 'Turn off the second factor of a user who has lost it',
    description: 'You must hold all that they hold.',
    access: 'users:write',
    apiKeys: false,
    errors: [NoSecondFactor],
  })
  remove(@CurrentCaller() caller: SignedIn, @IdParam() id: string): Promise<void> {
    return this.secondFactorService.disableFor(caller, id);
  }
}
