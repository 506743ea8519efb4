import { ProductEntity, UserEntity } from 'tillhouse';
import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';

export const REVIEW_STATUSES = ['pending', 'approved', 'rejected'] as const;
export type ReviewStatus = (typeof REVIEW_STATUSES)[number];

@Entity('reviews')
@Index('reviews_once_key', ['productId', 'userId'], { unique: true })
export class Review {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('uuid')
  @ForeignKey(() => ProductEntity, { onDelete: 'CASCADE' })
  productId!: string;

  @Index()
  @Column('uuid')
  @ForeignKey(() => UserEntity, { onDelete: 'RESTRICT' })
  userId!: string;

  @Column('text')
  author!: string;

  @Column('integer')
  stars!: number;

  @Column('text')
  text!: string;

  @Column('text')
  status!: ReviewStatus;

  @CreateDateColumn({ type: 'timestamptz' })
  createdAt!: Date;
}
