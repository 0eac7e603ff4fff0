import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ClaimsService } from './claims.service';
import { HeldClaim } from './held-claim.entity';

@Module({
  imports: [TypeOrmModule.forFeature([HeldClaim])],
  providers: [ClaimsService],
  exports: [ClaimsService],
})
export class ClaimsModule {}
