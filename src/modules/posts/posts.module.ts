import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OldSlugsModule } from '#core/database/old-slugs/old-slugs.module.js';
import { Comment } from './comments/comment.entity.js';
import { CommentsController } from './comments/comments.controller.js';
import { CommentsRepository } from './comments/comments.repository.js';
import { CommentsService } from './comments/comments.service.js';
import { Post } from './post.entity.js';
import { PostsController } from './posts.controller.js';
import { PostsRepository } from './posts.repository.js';
import { PostsService } from './posts.service.js';

@Module({
  imports: [OldSlugsModule, TypeOrmModule.forFeature([Post, Comment])],
  controllers: [PostsController, CommentsController],
  providers: [PostsService, CommentsService, PostsRepository, CommentsRepository],
  exports: [PostsService, CommentsService],
})
export class PostsModule {}
