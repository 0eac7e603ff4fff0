import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IndividualProfile } from './individual-profile.entity';
import { ProfilesService } from './profiles.service';

@Module({ imports: [TypeOrmModule.forFeature([IndividualProfile])], providers: [ProfilesService] })
export class ProfilesModule {}
