import { Module } from '@nestjs/common';
import { ReportsController } from './reports.controller.js';
import { ReportsRepository } from './reports.repository.js';
import { ReportsService } from './reports.service.js';
import { TaxReportRepository } from './tax/tax-report.repository.js';

@Module({
  controllers: [ReportsController],
  providers: [ReportsService, ReportsRepository, TaxReportRepository],
  exports: [ReportsService],
})
export class ReportsModule {}
