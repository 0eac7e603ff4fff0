import { Module } from '@nestjs/common';
import { ConsoleService } from './console.service';
import { DeskProgramService } from './desk-program.service';

@Module({ providers: [ConsoleService, DeskProgramService] })
export class ConsoleModule {}
