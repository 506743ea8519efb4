import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CredentialsService } from './credentials.service.js';
import { CustomerGroup } from './customer-groups/customer-group.entity.js';
import { CustomerGroupsController } from './customer-groups/customer-groups.controller.js';
import { CustomerGroupsRepository } from './customer-groups/customer-groups.repository.js';
import { CustomerGroupsService } from './customer-groups/customer-groups.service.js';
import { RightsService } from './roles/rights.service.js';
import { RolesController } from './roles/roles.controller.js';
import { RolesRepository } from './roles/roles.repository.js';
import { RolesService } from './roles/roles.service.js';
import { StaffRole } from './roles/staff-role.entity.js';
import { User } from './user.entity.js';
import { UsersController } from './users.controller.js';
import { UsersRepository } from './users.repository.js';
import { UsersService } from './users.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([User, StaffRole, CustomerGroup])],
  controllers: [UsersController, RolesController, CustomerGroupsController],
  providers: [
    ...[UsersService, CredentialsService, UsersRepository],
    ...[RolesService, RightsService, RolesRepository],
    ...[CustomerGroupsService, CustomerGroupsRepository],
  ],
  exports: [UsersService, CredentialsService, RolesService, RightsService, CustomerGroupsService],
})
export class UsersModule {}
