import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { newToken } from '#core/common/tokens.js';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Logger } from '#core/telemetry/logger.js';
import { normalizeEmail } from '#core/validation/fields.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { DemoService } from '#modules/store/demo/demo.service.js';
import { isCommonPassword } from '#modules/users/common-passwords.js';
import { hashPassword } from '#modules/users/passwords.js';
import { EmailTaken } from '#modules/users/users.errors.js';
import { UsersService } from '#modules/users/users.service.js';
import { SetupRepository } from './setup.repository.js';

/** Makes a new database a usable store. */
@Injectable()
export class SetupService implements OnApplicationBootstrap {
  /** The admin that this start made. It has a password only when that was generated, and so must be shown. */
  newAdmin?: { email: string; password?: string };

  constructor(
    private readonly setupRepository: SetupRepository,
    private readonly usersService: UsersService,
    private readonly demoService: DemoService,
    private readonly productsService: ProductsService,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    if (!(await this.setupRepository.isMigrated())) {
      this.logger.warn('migrations are pending: run "tillhouse migrate", then start again');
      return;
    }
    await this.unitOfWork.run(async () => {
      await this.setupRepository.lock();
      if ((await this.setupRepository.recordMilestone('first start')) && this.settings.DEMO_DATA) await this.seed();
    });
    if (!(await this.usersService.hasActiveAdmin())) await this.createFirstAdmin();
  }

  /** Adds the demo store and gives the number of its products. A store that has products gets none. */
  seed(count?: number): Promise<number> {
    return this.unitOfWork.run(async () => {
      await this.setupRepository.lock();
      return (await this.productsService.exists()) ? 0 : this.demoService.add(count);
    });
  }

  private async createFirstAdmin(): Promise<void> {
    const { NODE_ENV, ADMIN_EMAIL, ADMIN_PASSWORD } = this.settings;
    if (NODE_ENV === 'production' && ADMIN_PASSWORD === undefined) {
      this.logger.warn('the store has no admin: run "tillhouse admin create"');
      return;
    }
    const email = normalizeEmail(ADMIN_EMAIL ?? 'admin@example.com');
    const password = ADMIN_PASSWORD ?? newToken(15);
    if (NODE_ENV === 'production' && isCommonPassword(password)) {
      throw new Error('ADMIN_PASSWORD is one of the most common passwords. Choose another.');
    }
    const passwordHash = await hashPassword(password);
    try {
      await this.usersService.add({ email, name: 'Admin', roles: ['admin'], emailVerified: true, passwordHash });
      this.newAdmin = { email, password: ADMIN_PASSWORD === undefined ? password : undefined };
    } catch (error) {
      if (!(error instanceof EmailTaken)) throw error;
      // Either another instance was faster, or a customer holds the address and must not become an admin by it.
      if (!(await this.usersService.hasActiveAdmin())) {
        this.logger.warn('ADMIN_EMAIL belongs to a customer: run "tillhouse admin create" with another address');
      }
    }
  }
}
