import { timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Caller, hasPermission, hasRole, holdsAll } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { fault, found, invalid, InvalidToken } from '#core/common/common.errors.js';
import { hashToken } from '#core/common/tokens.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { hashPassword } from '#modules/users/passwords.js';
import { RightsService } from '#modules/users/roles/rights.service.js';
import { EmailTaken } from '#modules/users/users.errors.js';
import { UsersService } from '#modules/users/users.service.js';
import { TokensDto } from '../auth.dto.js';
import { InvitationAccepted, InvitationCreated, InvitationWithdrawn } from '../auth.events.js';
import { LIMITS } from '../auth.limits.js';
import { SessionsService } from '../sessions/sessions.service.js';
import { Invitation } from './invitation.entity.js';
import { InvitationAcceptanceDto, InvitationDto, InvitationQuery, NewInvitationDto } from './invitations.dto.js';
import { InvitationsRepository } from './invitations.repository.js';

export const INVITATION_DAYS = 7;

const invitationEnded = (): Error =>
  InvalidToken.at('token', 'This invitation has expired, was used or was withdrawn. Ask for a new one.');

/** An invitation's token is its id with a signature, so it is stored nowhere. */
@Injectable()
export class InvitationsService {
  constructor(
    private readonly invitationsRepository: InvitationsRepository,
    private readonly usersService: UsersService,
    private readonly credentialsService: CredentialsService,
    private readonly rightsService: RightsService,
    private readonly sessionsService: SessionsService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<InvitationDto> {
    return found(await this.invitationsRepository.findLive(id), 'invitation');
  }

  list(query: InvitationQuery): Promise<Page<InvitationDto>> {
    return this.invitationsRepository.list(query);
  }

  /** Where to send an invitation and its link, unless it has ended. */
  async findLink(id: string): Promise<{ email: string; url: string } | undefined> {
    const invitation = await this.invitationsRepository.findLive(id);
    const url = `${this.settings.PUBLIC_URL}/account/invitation?token=${this.tokenOf(id)}`;
    return invitation ? { email: invitation.email, url } : undefined;
  }

  /** It replaces an earlier invitation to the same address. */
  async create(caller: Caller, { email, roles = ['user'], roleIds = [] }: NewInvitationDto): Promise<InvitationDto> {
    if (roleIds.length === 0 && !hasRole({ roles }, 'editor'))
      throw invalid(fault('roleIds', 'required', 'must name a role, unless roles has editor or admin'));
    await this.rateLimits.count(LIMITS.invitations, caller.id);
    return this.unitOfWork.run(async () => {
      await this.usersService.lockRights();
      await this.rightsService.assertMayGrant(caller, { roles, roleIds });
      if (await this.credentialsService.find({ email }))
        throw EmailTaken.at('email', 'An account with this address exists. Give it the role instead.');
      const earlier = await this.invitationsRepository.findByEmail(email);
      if (earlier) await this.withdraw(caller, earlier);

      const expiresAt = new Date(Date.now() + INVITATION_DAYS * 86_400_000);
      const invitation = await this.invitationsRepository.insert({
        email,
        roles,
        roleIds,
        invitedBy: caller.id,
        expiresAt,
      });
      this.events.publish(InvitationCreated, {
        id: invitation.id,
        changes: valuesOf(invitation, ['roles', 'roleIds']),
      });
      return invitation;
    });
  }

  delete(caller: Caller, id: string): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.usersService.lockRights();
      await this.withdraw(caller, await this.get(id));
    });
  }

  async accept({ token, name, password }: InvitationAcceptanceDto): Promise<TokensDto> {
    const { id } = await this.findByToken(token);
    const passwordHash = await hashPassword(password);
    return this.unitOfWork.run(async () => {
      await this.usersService.lockRights();
      const invitation = await this.invitationsRepository.findLive(id);
      if (!invitation || !(await this.mayStillBeGranted(invitation))) throw invitationEnded();
      await this.invitationsRepository.delete(id);
      const { email, roles, roleIds, invitedBy } = invitation;
      const user = await this.usersService.add({ email, name, roles, roleIds, passwordHash, emailVerified: true });
      this.events.publish(InvitationAccepted, { id, details: { userId: user.id, invitedBy } });
      return this.sessionsService.start(user);
    });
  }

  @Scheduled('clean-up.invitations', HOURLY)
  cleanUp(): Promise<void> {
    return this.invitationsRepository.purge();
  }

  private async findByToken(token: string): Promise<Invitation> {
    const [id = ''] = token.split('.');
    const invitation = await this.rateLimits.limitFailures(LIMITS.link, this.requestContext.network, async () =>
      timingSafeEqual(hashToken(token), hashToken(this.tokenOf(id))) ? this.invitationsRepository.findLive(id) : null,
    );
    if (!invitation) throw invitationEnded();
    return invitation;
  }

  /** The sender may have lost rights since, and the roles may have gained some or been deleted. */
  private async mayStillBeGranted(invitation: Invitation): Promise<boolean> {
    const sender = await this.credentialsService.find({ id: invitation.invitedBy });
    if (!sender?.active || !(await this.rightsService.allExist(invitation.roleIds))) return false;
    const rights = await this.rightsService.rightsOf(sender);
    return hasPermission(rights, 'users:write') && holdsAll(rights, await this.rightsService.rightsOf(invitation));
  }

  private async withdraw(caller: Caller, invitation: Invitation): Promise<void> {
    await this.rightsService.assertMayChange(caller, invitation);
    await this.invitationsRepository.delete(invitation.id);
    this.events.publish(InvitationWithdrawn, { id: invitation.id });
  }

  private tokenOf(id: string): string {
    return `${id}.${this.keyring.derive('invitations', id)}`;
  }
}
