import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { JobHandlers } from './job-handlers.js';
import { JobWorker } from './job-worker.js';
import { Jobs } from './jobs.js';
import { JobsRepository } from './jobs.repository.js';

@Module({
  imports: [DiscoveryModule],
  providers: [Jobs, JobsRepository, JobHandlers, JobWorker],
  exports: [Jobs, JobHandlers],
})
export class JobsModule {}
