import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { JobsController } from '#core/http/monitoring/jobs.controller.js';
import { JobHandlers } from './job-handlers.js';
import { JobWorker } from './job-worker.js';
import { Jobs } from './jobs.js';
import { JobsRepository } from './jobs.repository.js';

@Module({
  imports: [DiscoveryModule],
  controllers: [JobsController],
  providers: [Jobs, JobsRepository, JobHandlers, JobWorker],
  exports: [Jobs, JobHandlers],
})
export class JobsModule {}
