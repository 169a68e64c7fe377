import { Module } from '@nestjs/common';
import { PropsModule } from 'nestjs-props';
import { ServerConfig } from './config/server.config';
import { ShopConfig } from './config/shop.config';
import { GreetingModule } from './greeting/greeting.module';

@Module({
  imports: [
    PropsModule.forRoot({
      baseDir: __dirname,
      file: 'app.properties',
      profile: process.env.APP_PROFILE,
      envPrefix: 'APP_',
      strict: true,
      failOnWarning: true,
      classes: [ServerConfig, ShopConfig],
    }),
    GreetingModule,
  ],
})
export class AppModule {}
