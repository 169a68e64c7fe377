const { IgnorePlugin } = require('webpack');

module.exports = ({ alias }) => ({
  mode: 'production',
  target: 'node',
  entry: './dist/main.js',
  output: { filename: 'webpack.js' },
  optimization: { minimize: false },
  stats: 'errors-only',
  plugins: [
    new IgnorePlugin({
      resourceRegExp: /^(@nestjs\/(microservices|websockets|platform-)|class-validator)/,
    }),
  ],
  resolve: { alias: alias ? { 'class-transformer$': 'class-transformer/cjs/index.js' } : {} },
});
