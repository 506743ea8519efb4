import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Profile } from './profile.js';
import type { Provider } from './provider-clients.js';

/** One trip to a provider and back. */
@Entity('provider_flows')
export class ProviderFlow {
  @PrimaryColumn('bytea')
  stateHash!: Buffer;

  @Column('text')
  provider!: Provider;

  @Column('text')
  returnUrl!: string;

  /** Only the client that began the trip has the verifier, and only the browser that made it gets the ticket. */
  @Column('bytea')
  verifierHash!: Buffer;

  @Column('bytea', { nullable: true, unique: true })
  ticketHash!: Buffer | null;

  @Column('json', { nullable: true })
  profile!: Profile | null;

  @Column('timestamptz')
  expiresAt!: Date;
}
