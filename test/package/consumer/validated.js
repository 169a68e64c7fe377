const assert = require('node:assert/strict');
const { Max } = require('class-validator');
const { fromMap, Prop } = require('nestjs-props');

class Config {}
for (const decorate of [Prop({ type: Number }), Max(1)]) decorate(Config.prototype, 'size');

assert.throws(() => fromMap(Config, { size: '2' }), /size must not be greater than 1/);
console.log('job done');
