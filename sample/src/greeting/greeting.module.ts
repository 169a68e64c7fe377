import { Module } from '@nestjs/common';
import { PropsModule } from 'nestjs-props';
import { GreetingConfig } from './greeting.config';
import { GreetingController } from './greeting.controller';
import { GreetingService } from './greeting.service';

@Module({
  imports: [PropsModule.forFeature([GreetingConfig])],
  controllers: [GreetingController],
  providers: [GreetingService],
})
export class GreetingModule {}
