import { PageOf } from '#core/database/paging/page.dto.js';
import { field } from '#core/validation/field.js';
import { EmailField, EnumField, IdField, RawTextField, TextField, TimeField } from '#core/validation/fields.js';
import { CodeField, TokenField } from '../auth.dto.js';
import type { Identity } from './identity.entity.js';
import { type Provider, PROVIDERS } from './provider-clients.js';

export class SignInProvidersDto {
  @field({ example: ['google'] }, { type: 'array', items: { type: 'string', enum: PROVIDERS } })
  providers!: Provider[];
}

export class ProviderStartDto {
  @EnumField(PROVIDERS)
  provider!: Provider;

  @TextField({
    max: 2000,
    example: 'https://shop.example.com/signed-in',
    description: 'One of `RETURN_URLS`, with any query.',
  })
  returnUrl!: string;
}

export class ProviderTripDto {
  @RawTextField({
    max: 5000,
    example: 'https://accounts.google.com/o/oauth2/v2/auth?…',
    description: 'Send the browser here.',
  })
  url!: string;

  @TokenField('Keep it in this browser, as in `sessionStorage`, until it comes back.')
  verifier!: string;
}

export class TicketDto {
  @TokenField('From the query of the return URL.')
  ticket!: string;

  @TokenField('From the start of this sign-in.')
  verifier!: string;
}

export class ProviderLoginDto extends TicketDto {
  @CodeField()
  code?: string;
}

export class IdentityDto {
  @IdField()
  id!: string;

  @EnumField(PROVIDERS)
  provider!: Provider;

  @EmailField({ nullable: true, description: 'The address at the provider, when it was linked.' })
  email!: string | null;

  @TimeField()
  createdAt!: Date;
}

export class IdentityPageDto extends PageOf(IdentityDto) {}

export function toIdentityDto({ id, provider, email, createdAt }: Identity): IdentityDto {
  return { id, provider, email, createdAt };
}
