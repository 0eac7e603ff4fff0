import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CustodyEntry } from './custody-entry.entity';
import { CustodyService } from './custody.service';
import { RecoveryTokensService } from './recovery-tokens.service';
import { StockService } from './stock.service';
import { Token } from './token.entity';
import { TokensService } from './tokens.service';

@Module({
  imports: [TypeOrmModule.forFeature([Token, CustodyEntry])],
  providers: [TokensService, StockService, CustodyService, RecoveryTokensService],
  exports: [StockService, CustodyService],
})
export class TokensModule {}
