import { Controller, Get } from '@nestjs/common';
import { type Greeting, GreetingService } from './greeting.service';

@Controller()
export class GreetingController {
  constructor(private readonly greetings: GreetingService) {}

  @Get()
  greet(): Greeting {
    return this.greetings.greet();
  }
}
