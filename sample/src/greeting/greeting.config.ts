import { Prop, Properties } from 'nestjs-props';

@Properties({ prefix: 'greeting' })
export class GreetingConfig {
  @Prop()
  readonly text!: string;

  @Prop({ default: false })
  readonly shout!: boolean;
}
