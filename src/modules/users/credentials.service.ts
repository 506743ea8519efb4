import { Injectable } from '@nestjs/common';
import { InvalidToken } from '#core/common/common.errors.js';
import { Events } from '#core/messaging/events/events.js';
import { normalizeEmail } from '#core/validation/fields.js';
import type { User } from './user.entity.js';
import { EmailChanged, EmailChangeRequested, EmailClaimed, EmailVerified, PasswordChanged } from './users.events.js';
import { UsersRepository } from './users.repository.js';

/** Reads and changes users' passwords and addresses, for the auth module. Lock the user before changing them. */
@Injectable()
export class CredentialsService {
  constructor(
    private readonly usersRepository: UsersRepository,
    private readonly events: Events,
  ) {}

  find(where: { id: string } | { email: string }): Promise<User | null> {
    return this.usersRepository.find(where);
  }

  findByLogin(emailOrUsername: string): Promise<User | null> {
    const text = normalizeEmail(emailOrUsername);
    return this.usersRepository.find(text.includes('@') ? { email: text } : { username: text });
  }

  findForEdit(id: string): Promise<User | null> {
    return this.usersRepository.findForEdit(id);
  }

  /** Locks a user. Throws if their sign-ins were ended since `known` was read, for example by a concurrent reset. */
  async lock(known: Pick<User, 'id' | 'signInEpoch'>): Promise<User> {
    const user = await this.usersRepository.findForEdit(known.id);
    if (user?.signInEpoch !== known.signInEpoch) throw new InvalidToken();
    return user;
  }

  /** Ends all sign-ins, and any change of address that someone with the old password asked for. */
  setPassword(user: User, passwordHash: string): Promise<User> {
    this.events.publish(PasswordChanged, { id: user.id });
    return this.usersRepository.save({ passwordHash, pendingEmail: null, signInEpoch: user.signInEpoch + 1 }, user);
  }

  requestEmailChange(user: User, pendingEmail: string): Promise<User> {
    this.events.publish(EmailChangeRequested, { id: user.id });
    return this.usersRepository.save({ pendingEmail }, user);
  }

  /**
   * Records that someone reads mail at `email`, which is the user's address or the pending one. With `claim`, the same
   * person has shown that the account is theirs.
   */
  verifyEmail(user: User, email: string, { claim }: { claim: boolean }): Promise<User> {
    if (email !== user.email) this.events.publish(EmailChanged, { id: user.id, previousEmail: user.email });
    else if (!user.emailVerified) this.events.publish(EmailVerified, { id: user.id });
    const wasClaimed = user.emailClaimed && email === user.email;
    if (claim && !wasClaimed) this.events.publish(EmailClaimed, { id: user.id });
    const pendingEmail = user.pendingEmail === email ? null : user.pendingEmail;
    return this.usersRepository.save(
      { email, emailVerified: true, emailClaimed: claim || wasClaimed, pendingEmail },
      user,
    );
  }
}
