import { Body, Controller, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { NewUserDto, ProfileChangesDto, UserChangesDto, UserDto, UserPageDto, UserQuery } from './users.dto.js';
import { AccountClosed, EmailTaken, LastAdmin, UsernameTaken } from './users.errors.js';
import { UsersService } from './users.service.js';

@ApiTags('Users')
@Controller('users')
export class UsersController {
  constructor(private readonly usersService: UsersService) {}

  @Get('me')
  @Endpoint({ id: 'getProfile', summary: 'Read your own account', access: 'user', returns: UserDto })
  profile(@CurrentCaller() caller: Caller): Promise<UserDto> {
    return this.usersService.get(caller.id);
  }

  @Patch('me')
  @Endpoint({
    id: 'updateProfile',
    summary: 'Edit your own account',
    access: 'user',
    returns: UserDto,
    errors: [UsernameTaken],
  })
  updateProfile(
    @CurrentCaller() caller: Caller,
    @Body() changes: ProfileChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<UserDto> {
    return this.usersService.updateProfile(caller, changes, expected);
  }

  @Get()
  @Endpoint({
    id: 'listUsers',
    summary: 'List and search users, newest first',
    access: 'users:read',
    returns: UserPageDto,
  })
  list(@Query() query: UserQuery): Promise<UserPageDto> {
    return this.usersService.list(query);
  }

  @Post()
  @Endpoint({
    id: 'createUser',
    example: { email: 'editor@example.com', name: 'Sample Editor', password: 'seven blue teapots', roles: ['editor'] },
    summary: 'Create a user',
    description: 'You must hold all that you give them. To let them choose their own password, invite them instead.',
    access: 'users:write',
    apiKeys: false,
    returns: UserDto,
    created: '/users/{id}',
    errors: [EmailTaken],
  })
  create(@CurrentCaller() caller: Caller, @Body() user: NewUserDto): Promise<UserDto> {
    return this.usersService.create(user, { caller });
  }

  @Get(':id')
  @Endpoint({ id: 'getUser', summary: 'Read a user', access: 'users:read', returns: UserDto })
  get(@IdParam() id: string): Promise<UserDto> {
    return this.usersService.get(id, 'staff');
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateUser',
    summary: "Change a user's profile or roles, or deactivate them",
    description:
      "It holds from the user's next request. Deactivation ends their sign-ins for good. " +
      'You must hold all that they hold, and all that you give them.',
    access: 'users:write',
    returns: UserDto,
    errors: [LastAdmin, UsernameTaken, AccountClosed],
  })
  update(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() changes: UserChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<UserDto> {
    return this.usersService.update(caller, id, changes, expected);
  }
}
