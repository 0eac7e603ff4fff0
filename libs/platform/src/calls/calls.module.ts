import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { Operations } from './operations';
import { Passes } from './passes';
import { Peers } from './peers';

/** The service's own operations, and its calls to those of the others. */
@Module({
  imports: [DiscoveryModule],
  providers: [Operations, Passes, Peers],
  exports: [Operations, Passes, Peers],
})
export class CallsModule {}
