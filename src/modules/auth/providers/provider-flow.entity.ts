import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Profile } from './profile.js';
import type { Provider } from './provider-clients.js';

/** One OAuth sign-in, from the redirect to the provider until its ticket is used. */
@Entity('provider_flows')
export class ProviderFlow {
  @PrimaryColumn('bytea')
  stateHash!: Buffer;

  @Column('text')
  provider!: Provider;

  @Column('text')
  returnUrl!: string;

  /**
   * The client that started the flow has the verifier, and the browser that finished it gets the ticket. Both are
   * needed.
   */
  @Column('bytea')
  verifierHash!: Buffer;

  @Column('bytea', { nullable: true, unique: true })
  ticketHash!: Buffer | null;

  @Column('json', { nullable: true })
  profile!: Profile | null;

  @Column('timestamptz')
  expiresAt!: Date;
}
