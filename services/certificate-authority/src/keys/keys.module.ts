import { Global, Module, type DynamicModule } from '@nestjs/common';
import { Authority } from './authority';
import { KeysService } from './keys.service';

/** Gives every feature the `Authority`, whose keys are unlocked before the service starts. */
@Global()
@Module({ providers: [KeysService] })
export class KeysModule {
  static forRoot(authority: Authority): DynamicModule {
    return {
      module: KeysModule,
      providers: [{ provide: Authority, useValue: authority }],
      exports: [Authority],
    };
  }
}
