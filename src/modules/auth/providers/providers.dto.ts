import { ApiSchema } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { enumSchema, nameEnum } from '#core/validation/enums.js';
import { field } from '#core/validation/field.js';
import { EmailField, EnumField, IdField, RawTextField, TextField, TimeField } from '#core/validation/fields.js';
import { CodeField, TokenField } from '../auth.dto.js';
import type { Identity } from './identity.entity.js';
import { type Provider, PROVIDERS } from './provider-clients.js';

nameEnum(
  PROVIDERS,
  'SignInProvider',
  "An outside provider of sign-ins. `oidc` is the store's own choice of OpenID Connect server.",
);

@ApiSchema({ description: 'The outside providers that users can sign in with.' })
export class SignInProvidersDto {
  @field({ example: ['google'] }, { type: 'array', items: enumSchema(PROVIDERS) })
  providers!: Provider[];
}

@ApiSchema({ description: 'The provider to sign in with, and where the browser returns to.' })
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

@ApiSchema({ description: 'Where to send the browser, and the secret that finishes the sign-in when it returns.' })
export class ProviderTripDto {
  @RawTextField({
    max: 5000,
    example: 'https://accounts.google.com/o/oauth2/v2/auth?response_type=code&scope=openid+email+profile',
    description: 'Send the browser here.',
  })
  url!: string;

  @TokenField('Keep it in this browser, as in `sessionStorage`, until it comes back.')
  verifier!: string;
}

@ApiSchema({ description: 'Proof of a finished sign-in at a provider, to link it to the account.' })
export class TicketDto {
  @TokenField('From the query of the return URL.')
  ticket!: string;

  @TokenField('From the start of this sign-in.')
  verifier!: string;
}

@ApiSchema({ description: 'Proof of a finished sign-in at a provider, to trade for tokens.' })
export class ProviderLoginDto extends TicketDto {
  @CodeField()
  code?: string;
}

@ApiSchema({ description: 'An account at an outside provider that is linked to a user.' })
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

export class IdentityQuery extends ListQuery('Identity', 'createdAt') {}

export function toIdentityDto({ id, provider, email, createdAt }: Identity): IdentityDto {
  return { id, provider, email, createdAt };
}
