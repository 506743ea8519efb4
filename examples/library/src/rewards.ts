// A module of your own, in one file to be read at a glance: each order earns a reward, which can be claimed once.
import { Controller, Get, Injectable, Module, Post, Query } from '@nestjs/common';
import { InjectRepository, TypeOrmModule } from '@nestjs/typeorm';
import {
  BooleanField,
  type Caller,
  CurrentCaller,
  defineError,
  defineEvent,
  type DomainEvent,
  Endpoint,
  Events,
  found,
  IdField,
  IdParam,
  OrderPlaced,
  type Page,
  PageOf,
  pageOfEntities,
  PageQuery,
  Subscribe,
  UnitOfWork,
} from 'tillhouse';
import { Column, Entity, type MigrationInterface, PrimaryColumn, type QueryRunner, Repository } from 'typeorm';

const AlreadyClaimed = defineError(409, 'already_claimed', 'This reward was claimed before.');
const RewardClaimed = defineEvent('reward.claimed');

@Entity('rewards')
class Reward {
  /** The order's id, so that an event which comes twice gives one reward. */
  @PrimaryColumn('uuid')
  @IdField()
  id!: string;

  @Column('uuid')
  @IdField()
  userId!: string;

  @Column('boolean')
  @BooleanField()
  claimed!: boolean;
}

class RewardPage extends PageOf(Reward) {}

class Rewards1800000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('CREATE TABLE rewards (id uuid PRIMARY KEY, user_id uuid NOT NULL, claimed boolean NOT NULL)');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE rewards');
  }
}

@Injectable()
class RewardsService {
  constructor(
    @InjectRepository(Reward) private readonly rewards: Repository<Reward>,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @Subscribe('rewards.earn', OrderPlaced)
  async earn({ data, actorId }: DomainEvent): Promise<void> {
    if (actorId === null) return;
    await this.rewards
      .createQueryBuilder()
      .insert()
      .values({ id: data.id, userId: actorId, claimed: false })
      .orIgnore()
      .execute();
  }

  list(userId: string, query: PageQuery): Promise<Page<Reward>> {
    return pageOfEntities(
      this.rewards.createQueryBuilder('r').where({ userId }),
      { key: 'r.id::text', type: 'text' },
      query,
    );
  }

  claim(userId: string, id: string): Promise<Reward> {
    return this.unitOfWork.run(async () => {
      const reward = found(
        await this.rewards.findOne({ where: { id, userId }, lock: { mode: 'pessimistic_write' } }),
        'reward',
      );
      if (reward.claimed) throw new AlreadyClaimed();
      this.events.publish(RewardClaimed, { id });
      return this.rewards.save(Object.assign(reward, { claimed: true }));
    });
  }
}

@Controller('rewards')
class RewardsController {
  constructor(private readonly rewards: RewardsService) {}

  @Get()
  @Endpoint({ id: 'listRewards', summary: 'List your rewards', access: 'user', returns: RewardPage })
  list(@CurrentCaller() caller: Caller, @Query() query: PageQuery): Promise<Page<Reward>> {
    return this.rewards.list(caller.id, query);
  }

  @Post(':id/claim')
  @Endpoint({ id: 'claimReward', summary: 'Claim a reward', access: 'user', returns: Reward, errors: [AlreadyClaimed] })
  claim(@CurrentCaller() caller: Caller, @IdParam() id: string): Promise<Reward> {
    return this.rewards.claim(caller.id, id);
  }
}

@Module({
  imports: [TypeOrmModule.forFeature([Reward])],
  controllers: [RewardsController],
  providers: [RewardsService],
})
class RewardsModule {}

export const additions = { modules: [RewardsModule], migrations: [Rewards1800000000000] };
