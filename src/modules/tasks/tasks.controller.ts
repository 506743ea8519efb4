import { Body, Controller, Delete, Get, Patch, Post, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { type ExpectedVersions } from '#core/database/editable.entity.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam, IfMatch } from '#core/http/params.js';
import { NewTaskDto, TaskChangesDto, TaskDto, TaskListQuery, TaskPageDto } from './tasks.dto.js';
import { TaskInUse, TooManyTasks } from './tasks.errors.js';
import { TasksService } from './tasks.service.js';

@ApiTags('Tasks')
@Controller('tasks')
export class TasksController {
  constructor(private readonly tasksService: TasksService) {}

  @Get()
  @Endpoint({ id: 'listTasks', summary: 'List your tasks, newest first', access: 'user', returns: TaskPageDto })
  list(@CurrentCaller() caller: Caller, @Query() query: TaskListQuery): Promise<TaskPageDto> {
    return this.tasksService.list(caller.id, query);
  }

  @Post()
  @Endpoint({
    id: 'createTask',
    summary: 'Create a task',
    access: 'user',
    returns: TaskDto,
    created: '/tasks/{id}',
    errors: [TooManyTasks],
  })
  create(@CurrentCaller() caller: Caller, @Body() values: NewTaskDto): Promise<TaskDto> {
    return this.tasksService.create(caller.id, values);
  }

  @Get(':id')
  @Endpoint({ id: 'getTask', summary: 'Read a task', access: 'user', returns: TaskDto })
  get(@CurrentCaller() caller: Caller, @IdParam() id: string): Promise<TaskDto> {
    return this.tasksService.get(caller.id, id);
  }

  @Put(':id')
  @Endpoint({ id: 'replaceTask', summary: 'Replace a task', access: 'user', returns: TaskDto })
  replace(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() changes: NewTaskDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<TaskDto> {
    return this.tasksService.update(caller.id, id, changes, expected);
  }

  @Patch(':id')
  @Endpoint({ id: 'updateTask', summary: 'Edit a task', access: 'user', returns: TaskDto })
  update(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() changes: TaskChangesDto,
    @IfMatch() expected: ExpectedVersions,
  ): Promise<TaskDto> {
    return this.tasksService.update(caller.id, id, changes, expected);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteTask', summary: 'Delete a task', access: 'user', errors: [TaskInUse] })
  delete(@CurrentCaller() caller: Caller, @IdParam() id: string, @IfMatch() expected: ExpectedVersions): Promise<void> {
    return this.tasksService.delete(caller.id, id, expected);
  }
}
