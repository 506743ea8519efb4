import { Body, Controller, Injectable, Module, Post } from '@nestjs/common';
import { InjectRepository, TypeOrmModule } from '@nestjs/typeorm';
import { Column, Entity, ForeignKey, PrimaryGeneratedColumn, Repository } from 'typeorm';
import {
  BooleanField,
  type Caller,
  CurrentCaller,
  defineError,
  defineEvent,
  defineJob,
  Endpoint,
  Events,
  Handle,
  IdField,
  InsufficientStock,
  Jobs,
  Mail,
  OrderEntity,
  ProductEntity,
  Products,
  Scheduled,
  Stock,
  SubscribeToAll,
  UnitOfWork,
  UserEntity,
  Users,
  VariantEntity,
} from '../../src/index.js';

// A plugin that knows only the package's exports: a customer asks for a free sample, which leaves the stock.

const SampleSent = defineEvent('sample.sent', { webhook: true });
const FollowUp = defineJob<{ id: string }>('samples.follow-up');
const SampleRefused = defineError(409, 'sample_refused', 'The sample was refused.');

@Entity('samples')
class Sample {
  @PrimaryGeneratedColumn('uuid') @IdField() id!: string;
  @Column('uuid') @ForeignKey(() => ProductEntity, { onDelete: 'RESTRICT' }) productId!: string;
  @Column('uuid') @ForeignKey(() => VariantEntity, { onDelete: 'RESTRICT' }) variantId!: string;
  @Column('uuid') @ForeignKey(() => UserEntity) userId!: string;
  @Column('uuid', { nullable: true }) @ForeignKey(() => OrderEntity) orderId!: string | null;
}

class Samples1800000000000 {
  up(runner) {
    return runner.query(`CREATE TABLE samples (
      id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
      product_id uuid NOT NULL REFERENCES products ON DELETE RESTRICT,
      variant_id uuid NOT NULL REFERENCES variants ON DELETE RESTRICT,
      user_id uuid NOT NULL REFERENCES users,
      order_id uuid REFERENCES orders)`);
  }

  down(runner) {
    return runner.query('DROP TABLE samples');
  }
}

class SampleRequest {
  @IdField() variantId!: string;
  @BooleanField({ optional: true, description: 'Fails after all its writes.' }) fail?: boolean;
}

class SampleAnswer {
  @IdField() id!: string;
}

@Injectable()
export class SamplesService {
  readonly heard = [];
  readonly followedUp = [];

  constructor(
    @InjectRepository(Sample) private readonly sampleRepository: Repository<Sample>,
    private readonly products: Products,
    private readonly stock: Stock,
    private readonly users: Users,
    private readonly mail: Mail,
    private readonly jobs: Jobs,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  send(userId, { variantId, fail }) {
    return this.unitOfWork.run(async () => {
      const { productId } = await this.products.getVariant(variantId);
      const { name } = await this.products.update(productId, { tags: ['sampled'] });
      const { id } = await this.sampleRepository.save({ productId, variantId, userId });
      await this.users.update(userId, { bio: `Tried ${name}` });
      await this.mail.send({ userId }, { subject: 'Your sample', blocks: [`${name} is on its way.`] });
      this.jobs.add(FollowUp, { id });
      this.events.publish(SampleSent, { id });
      await this.stock.adjust(variantId, -1, 'Sample');
      if (fail) throw new SampleRefused();
      return { id };
    });
  }

  @SubscribeToAll('samples.hear')
  async hear(event) {
    this.heard.push(event);
  }

  @Handle(FollowUp)
  async followUp({ id }) {
    this.followedUp.push(id);
  }

  @Scheduled('samples.clean-up', '0 3 1 1 *')
  async cleanUp() {
    await this.sampleRepository.deleteAll();
  }
}

@Controller('samples')
class SamplesController {
  constructor(private readonly samplesService: SamplesService) {}

  @Post()
  @Endpoint({
    id: 'sendSample',
    summary: 'Ask for a sample',
    access: 'user',
    returns: SampleAnswer,
    errors: [SampleRefused, InsufficientStock],
  })
  send(@CurrentCaller() caller: Caller, @Body() request: SampleRequest) {
    return this.samplesService.send(caller.id, request);
  }
}

@Module({
  imports: [TypeOrmModule.forFeature([Sample])],
  controllers: [SamplesController],
  providers: [SamplesService, SampleSent],
})
class SamplesModule {}

export const samplesPlugin = { plugins: [SamplesModule], migrations: [Samples1800000000000] };
