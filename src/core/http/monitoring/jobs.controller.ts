import { Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { FailedJobPageDto, FailedJobQuery } from '#core/messaging/jobs/jobs.dto.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { Endpoint } from '../endpoint.decorator.js';
import { IdParam } from '../params.js';

@ApiTags('Jobs')
@Controller('failed-jobs')
export class JobsController {
  constructor(private readonly jobs: Jobs) {}

  @Get()
  @Endpoint({
    id: 'listFailedJobs',
    summary: 'List the jobs whose last try failed, newest first',
    access: 'jobs:write',
    returns: FailedJobPageDto,
  })
  list(@Query() query: FailedJobQuery): Promise<FailedJobPageDto> {
    return this.jobs.listFailed(query);
  }

  @Post(':id/retry')
  @Endpoint({
    id: 'retryJob',
    summary: 'Run a failed job now, with all its tries anew',
    access: 'jobs:write',
    status: 202,
  })
  retry(@IdParam() id: string): Promise<void> {
    return this.jobs.retry(id);
  }
}
