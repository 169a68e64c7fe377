import { Prop, Properties, t } from 'nestjs-props';

@Properties({
  check(timeouts: Timeouts, fail) {
    if (timeouts.keepAlive > timeouts.request) fail('keepAlive', 'must not be longer than request');
  },
})
export class Timeouts {
  @Prop({ type: t.duration, description: 'How long a client has to send a request' })
  readonly request!: number;

  @Prop({ type: t.duration, default: '5s', description: 'How long an idle connection stays open' })
  readonly keepAlive!: number;
}

@Properties({ prefix: 'server' })
export class ServerConfig {
  @Prop({ default: 'localhost' })
  readonly host!: string;

  @Prop({ type: t.port, default: 3000, env: 'PORT' })
  readonly port!: number;

  @Prop()
  readonly timeouts!: Timeouts;
}
