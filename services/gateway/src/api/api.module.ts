import { Module } from '@nestjs/common';
import { AuthenticationModule } from '../authentication/authentication.module';
import { ConnectionsModule } from '../connections/connections.module';
import { DecisionsModule } from '../decisions/decisions.module';
import { DescriptionModule } from '../description/description.module';
import { ExportsModule } from '../exports/exports.module';
import { SessionsModule } from '../sessions/sessions.module';
import { TrafficModule } from '../traffic/traffic.module';
import { OwnEndpointsService } from './own-endpoints.service';
import { RoutesService } from './routes.service';

@Module({
  imports: [
    AuthenticationModule,
    ConnectionsModule,
    TrafficModule,
    SessionsModule,
    DecisionsModule,
    ExportsModule,
    DescriptionModule,
  ],
  providers: [RoutesService, OwnEndpointsService],
})
export class ApiModule {}
