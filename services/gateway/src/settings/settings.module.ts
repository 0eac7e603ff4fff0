import { Global, Module, type DynamicModule } from '@nestjs/common';
import { GatewaySettings } from './gateway-settings';

@Global()
@Module({})
export class SettingsModule {
  static forRoot(settings: GatewaySettings): DynamicModule {
    const providers = [{ provide: GatewaySettings, useValue: settings }];
    return { module: SettingsModule, providers, exports: [GatewaySettings] };
  }
}
