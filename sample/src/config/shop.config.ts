import { Prop, Properties, Secret, t } from 'nestjs-props';

@Properties({ prefix: 'shop' })
export class ShopConfig {
  @Prop({ description: 'The name that customers see' })
  readonly name!: string;

  @Prop({ type: [t.oneOf(['EUR', 'USD', 'GBP'])] })
  readonly currencies!: readonly ('EUR' | 'USD' | 'GBP')[];

  @Prop({ optional: true, description: 'Turns payments on' })
  readonly paymentKey?: Secret;
}
