import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import {
  NewWithdrawalDto,
  WithdrawalDto,
  WithdrawalPageDto,
  WithdrawalQuery,
  WithdrawalReceiptDto,
} from './withdrawals.dto.js';
import { WithdrawalsService } from './withdrawals.service.js';

@ApiTags('Withdrawals')
@Controller('withdrawals')
export class WithdrawalsController {
  constructor(private readonly withdrawalsService: WithdrawalsService) {}

  @Post()
  @Endpoint({
    id: 'withdraw',
    summary: 'Withdraw from the contract of an order',
    description:
      'It needs no sign-in, and answers the same whether or not the number and the address match an order. If they do, the store ' +
      'cancels what has not shipped, opens a return for what has, and mails an acknowledgement. Have the buyer confirm before you call it.',
    access: 'public',
    returns: WithdrawalReceiptDto,
    status: 202,
  })
  receive(
    @Body() withdrawal: NewWithdrawalDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<WithdrawalReceiptDto> {
    return this.withdrawalsService.receive(withdrawal, key);
  }

  @Get()
  @Endpoint({
    id: 'listWithdrawals',
    summary: 'List withdrawals, newest first',
    access: 'orders:read',
    returns: WithdrawalPageDto,
  })
  list(@Query() query: WithdrawalQuery): Promise<WithdrawalPageDto> {
    return this.withdrawalsService.list(query);
  }

  @Get(':id')
  @Endpoint({ id: 'getWithdrawal', summary: 'Read a withdrawal', access: 'orders:read', returns: WithdrawalDto })
  get(@IdParam() id: string): Promise<WithdrawalDto> {
    return this.withdrawalsService.get(id);
  }
}
