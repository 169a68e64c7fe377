import { Injectable } from '@nestjs/common';
import { ShopConfig } from '../config/shop.config';
import { GreetingConfig } from './greeting.config';

export interface Greeting {
  readonly message: string;
  readonly currencies: readonly string[];
  readonly takesPayments: boolean;
}

@Injectable()
export class GreetingService {
  constructor(
    private readonly greeting: GreetingConfig,
    private readonly shop: ShopConfig,
  ) {}

  greet(): Greeting {
    const { text, shout } = this.greeting;
    return {
      message: shout ? text.toUpperCase() : text,
      currencies: this.shop.currencies,
      takesPayments: Boolean(this.shop.paymentKey?.reveal()),
    };
  }
}
