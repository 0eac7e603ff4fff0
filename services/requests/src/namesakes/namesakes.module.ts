import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Share } from '../requests/share.entity';
import { NamesakesService } from './namesakes.service';

@Module({
  imports: [TypeOrmModule.forFeature([Share])],
  providers: [NamesakesService],
  exports: [NamesakesService],
})
export class NamesakesModule {}
